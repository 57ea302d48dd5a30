"""What Numba needs to call a bound function: the address of its C function, and a hold on it."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_constant
from numba.core.registry import cpu_target
from numba.extending import NativeValue, lower_builtin, models, register_model, unbox

_DOUBLE = ir.DoubleType()
# Compiled code holds the addresses of these for as long as the process runs.
_frozen: dict[int, object] = {}


class BoundType(types.Callable):
    def __init__(self, inputs: int, count: int | None) -> None:
        """`count` is the length of the tuple that it gives, or None for one number."""
        self.inputs, self.count = inputs, count
        super().__init__(f"stdprops.bound[{inputs} to {count or 'number'}]")

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        if (
            kws
            or len(args) != self.inputs
            or not all(context.can_convert(each, types.float64) for each in args)
        ):
            return None
        result = types.UniTuple(types.float64, self.count) if self.count else types.float64
        return result(*[types.float64] * self.inputs).replace(recvr=self)

    def get_call_signatures(self) -> tuple[tuple[()], bool]:
        return (), True

    def get_impl_key(self, signature: Any) -> Any:
        return BoundType


@register_model(BoundType)
class _BoundModel(models.StructModel):
    """Numba counts the references to `owner`, so a generator or a jitclass may keep an argument."""

    def __init__(self, manager: Any, kind: BoundType) -> None:
        members = [("address", types.voidptr), ("owner", types.MemInfoPointer(types.voidptr))]
        super().__init__(manager, kind, members)


@lower_constant(BoundType)
def _constant(context: Any, builder: Any, kind: BoundType, bound: Any) -> Any:
    _frozen[id(bound)] = bound
    value = cgutils.create_struct_proxy(kind)(context, builder)
    # Numba refuses to cache a function that holds such an address.
    value.address = context.add_dynamic_addr(builder, bound.address, info=repr(bound))
    return value._getvalue()


@unbox(BoundType)
def _argument(kind: BoundType, bound: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(bound, "address")
    value = cgutils.create_struct_proxy(kind)(c.context, c.builder)
    with c.builder.if_then(cgutils.is_not_null(c.builder, address)):
        value.address = c.pyapi.long_as_voidptr(address)
        value.owner = c.pyapi.nrt_meminfo_new_from_pyobject(value.address, bound)
        c.pyapi.decref(address)
    return NativeValue(value._getvalue(), is_error=c.pyapi.c_api_error())


@lower_builtin(BoundType, BoundType, types.VarArg(types.float64))
def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (bound, *inputs), count = arguments, signature.args[0].count
    address = builder.extract_value(bound, 0)
    if count is None:
        kind = ir.FunctionType(_DOUBLE, [_DOUBLE] * len(inputs))
        return builder.call(builder.bitcast(address, kind.as_pointer()), inputs)
    values = cgutils.alloca_once(builder, ir.ArrayType(_DOUBLE, count))
    kind = ir.FunctionType(ir.VoidType(), [*[_DOUBLE] * len(inputs), values.type])
    builder.call(builder.bitcast(address, kind.as_pointer()), [*inputs, values])
    return builder.load(values)


# This module may be imported in the middle of a compilation, which has read the registries.
cpu_target.target_context.refresh()
