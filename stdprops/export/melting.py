"""A melting line in the forms of CoolProp's fluid files."""

from stdprops.engine.prepare.equation import PressureLine
from stdprops.errors import UnsupportedError
from stdprops.export.terms import Document
from stdprops.fluids.catalogue import iso17584_catalogue
from stdprops.fluids.definition import PureFluid


def _part(line: PressureLine) -> tuple[str | None, Document]:
    a, t = map(list, zip(*line.terms, strict=True))
    ends = {"T_min": line.T_start, "T_max": line.T_end, "T_0": line.T_0}
    if line.is_logarithmic:
        return None, ends
    # The reader gives Simon's form a factor of 1 Pa, and puts its p_0 into the constant.
    if line.p_0 == 1 and not line.shift:
        kind = "Simon" if len(a) == 1 else None
        return kind, {**ends, "p_0": line.constant + a[0], "a": a[0], "c": t[0]}
    kind = "polynomial_in_Theta" if line.shift else "polynomial_in_Tr"
    return kind, {**ends, "p_0": line.p_0, "a": a, "t": t}


def melting_line(fluid: PureFluid) -> Document:
    """The entry among the ancillaries, if the fluid has such a line."""
    # CoolProp refuses a state beyond the line, and ISO 17584's range of R744 holds some.
    if not fluid.solid.melting or fluid is iso17584_catalogue().find(fluid.name):
        return {}
    kinds, parts = zip(*map(_part, fluid.solid.melting), strict=True)
    if None in kinds or len(set(kinds)) > 1:
        raise UnsupportedError(
            f"CoolProp cannot express the melting line of {fluid.name}: all its segments must "
            "have one form, which is ratio, excess, or simon with one term"
        )
    line = {"type": kinds[0], "BibTeX": "", "T_m": parts[0]["T_min"], "parts": list(parts)}
    return {"melting_line": line}
