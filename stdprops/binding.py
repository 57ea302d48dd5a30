"""`bind`, for a fluid or for humid air."""

from collections.abc import Sequence

from stdprops._message import Phrase, preface
from stdprops.api.compiled.bound import MAX_OUTPUTS, Bound, FluidCall, bound
from stdprops.api.working_fluid import parse_call
from stdprops.backends import reference
from stdprops.errors import InputError, StdpropsError
from stdprops.psychrometrics.air_keys import air_key, input_keys, is_humid_air


def bind(output: str | Sequence[str], name1: str, name2: str, fluid: str, /, *more: str) -> Bound:
    """A function of two numbers, as ``temperature = bind("T", "P", "H", "R290")``.

    It works in Python, inside ``numba.njit`` code and, by its `address`, from C. A list of outputs
    gives a tuple from one solve. A failed state is NaN, and no state warns. The function keeps the
    model and the reference state that it was made with. From Python it takes arrays too.

    Humid air has three inputs, as in ``bind("W", "T", "R", "P", "HumidAir")``.
    """
    *names, fluid = arguments = (name1, name2, fluid, *more)
    try:
        is_several = isinstance(output, list | tuple)
        outputs = list(output) if is_several else [str(output)]
        if not 0 < len(outputs) <= MAX_OUTPUTS:
            many = f"a function has at most {MAX_OUTPUTS} outputs"
            raise InputError(many if outputs else "no output is asked for")
        if is_humid_air(fluid):
            from stdprops.psychrometrics.plan import AirCall

            return bound(AirCall(tuple(map(air_key, outputs)), input_keys(names)), is_several)
        call = parse_call([*outputs, "T"], names, fluid)
        call = call._replace(outputs=call.outputs[:-1])
        return bound(FluidCall(call, reference.in_force()), is_several)
    except StdpropsError as error:
        shown = ", ".join(f"{each!r:.80}" for each in (output, *arguments[:4]))
        preface(error, Phrase(f"bind({shown}): ", ""))
        raise error from None
