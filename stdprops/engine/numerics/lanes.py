"""Eight doubles handled as one value.

Arithmetic on `Lanes` is emitted as LLVM vector code, which becomes AVX-512, AVX2 or NEON
instructions without fast-math and without hoping for the auto-vectoriser.
"""

import operator
from typing import Any, Protocol

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from stdprops.engine.compiler.jit import NUMBA_TYPES, POINTER, primitive
from stdprops.engine.layout import LANES


class Lanes(Protocol):
    """Eight doubles. A float operand stands for eight copies of itself."""

    def __add__(self, other: "Lanes | float") -> "Lanes": ...
    def __radd__(self, other: float) -> "Lanes": ...
    def __sub__(self, other: "Lanes | float") -> "Lanes": ...
    def __rsub__(self, other: float) -> "Lanes": ...
    def __mul__(self, other: "Lanes | float") -> "Lanes": ...
    def __rmul__(self, other: float) -> "Lanes": ...
    def __truediv__(self, other: "Lanes | float") -> "Lanes": ...
    def __rtruediv__(self, other: float) -> "Lanes": ...


class _LanesType(types.Type):
    pass


_LANES = NUMBA_TYPES[Lanes] = _LanesType("Lanes")
_FLOAT = types.float64
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(ir.IntType(64), LANES)
_MANTISSA_BITS = 52
_ONE, _ROOT_OF_HALF = 0x3FF0000000000000, 0x3FE6A09E667F3BCD

register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _pick(builder: Any, vector: Any, lanes: list[int]) -> Any:
    indices = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes)
    return builder.shuffle_vector(vector, vector, indices)


def _widen(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(ir.Constant(_VECTOR, None), value, ir.IntType(32)(0))
    return _pick(builder, first, [0] * LANES)


def _bits(value: int) -> Any:
    return ir.Constant(_BITS, [value] * LANES)


def _define_operator(functions: tuple[Any, ...], instruction: str) -> None:
    operands = [(_LANES, _LANES), (_LANES, _FLOAT), (_FLOAT, _LANES)]

    def lower(_: Any, builder: Any, __: Any, values: Any) -> Any:
        # "contract" lets a product and a sum fuse, which only removes a rounding.
        widened = (_widen(builder, value) for value in values)
        return getattr(builder, instruction)(*widened, flags=["contract"])

    for function in functions:
        cases = {"cases": [_LANES(*pair) for pair in operands]}
        infer_global(function)(type("LanesOperator", (ConcreteTemplate,), cases))
        for pair in operands:
            lower_builtin(function, *pair)(lower)


_define_operator((operator.add, operator.iadd), "fadd")
_define_operator((operator.sub, operator.isub), "fsub")
_define_operator((operator.mul, operator.imul), "fmul")
_define_operator((operator.truediv, operator.itruediv), "fdiv")


def _row_address(builder: Any, pointer: Any, index: Any) -> Any:
    start = builder.gep(pointer, [builder.mul(index, index.type(LANES))])
    return builder.bitcast(start, _VECTOR.as_pointer())


@primitive(_LANES, POINTER, types.int64)
def row(builder: Any, pointer: Any, index: Any) -> Any:
    """Read the `index`-th eight doubles."""
    return builder.load(_row_address(builder, pointer, index), align=8)


@primitive(types.none, POINTER, types.int64, _LANES)
def set_row(builder: Any, pointer: Any, index: Any, value: Any) -> None:
    """Write the `index`-th eight doubles."""
    builder.store(value, _row_address(builder, pointer, index), align=8)


@primitive(_LANES, _FLOAT)
def filled(builder: Any, value: Any) -> Any:
    """One value in every lane."""
    return _widen(builder, value)


@primitive(_FLOAT, _LANES, types.int64)
def lane(builder: Any, vector: Any, index: Any) -> Any:
    """The value in one lane."""
    return builder.extract_element(vector, index)


@primitive(_LANES, _LANES, types.int64, _FLOAT)
def with_lane(builder: Any, vector: Any, index: Any, value: Any) -> Any:
    """A copy with one lane replaced."""
    return builder.insert_element(vector, value, index)


@primitive(_FLOAT, _LANES)
def total(builder: Any, vector: Any) -> Any:
    """The sum of the lanes, in the same order on every machine."""
    for half in (4, 2, 1):
        low, high = (_pick(builder, vector, list(range(at, at + half))) for at in (0, half))
        vector = builder.fadd(low, high)
    return builder.extract_element(vector, ir.IntType(32)(0))


@primitive(_FLOAT, _LANES)
def largest(builder: Any, vector: Any) -> Any:
    """The greatest of the lanes."""
    for half in (4, 2, 1):
        low, high = (_pick(builder, vector, list(range(at, at + half))) for at in (0, half))
        vector = builder.select(builder.fcmp_ordered(">", low, high), low, high)
    return builder.extract_element(vector, ir.IntType(32)(0))


@primitive(_LANES, _LANES, _LANES, _LANES)
def where_positive(builder: Any, test: Any, value: Any, otherwise: Any) -> Any:
    """`value` in the lanes where `test` is above zero."""
    above = builder.fcmp_ordered(">", test, ir.Constant(_VECTOR, None))
    return builder.select(above, value, otherwise)


@primitive(_LANES, _LANES, _FLOAT, _FLOAT)
def clipped(builder: Any, vector: Any, low: Any, high: Any) -> Any:
    """Each lane held between two limits. NaN stays NaN."""
    for comparison, limit in ((">", _widen(builder, low)), ("<", _widen(builder, high))):
        vector = builder.select(builder.fcmp_ordered(comparison, limit, vector), limit, vector)
    return vector


def _of_each_lane(builder: Any, name: str, vector: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64")
    return builder.call(function, [vector])


@primitive(_LANES, _LANES)
def magnitude(builder: Any, vector: Any) -> Any:
    """The absolute value of each lane."""
    return _of_each_lane(builder, "fabs", vector)


@primitive(_LANES, _LANES)
def square_root(builder: Any, vector: Any) -> Any:
    return _of_each_lane(builder, "sqrt", vector)


@primitive(_LANES, _LANES)
def low_bits_as_exponent(builder: Any, vector: Any) -> Any:
    """The power of two whose biased exponent is the lowest bits of each lane."""
    shifted = builder.shl(builder.bitcast(vector, _BITS), _bits(_MANTISSA_BITS))
    return builder.bitcast(shifted, _VECTOR)


def _carried(builder: Any, vector: Any) -> Any:
    """The bits of each lane, raised so that a mantissa above the root of 2 carries."""
    return builder.add(builder.bitcast(vector, _BITS), _bits(_ONE - _ROOT_OF_HALF))


@primitive(_LANES, _LANES)
def mantissa_near_one(builder: Any, vector: Any) -> Any:
    """Each positive lane over the power of two that is nearest by ratio."""
    fraction = builder.and_(_carried(builder, vector), _bits((1 << _MANTISSA_BITS) - 1))
    return builder.bitcast(builder.add(fraction, _bits(_ROOT_OF_HALF)), _VECTOR)


@primitive(_LANES, _LANES)
def exponent_as_low_bits(builder: Any, vector: Any) -> Any:
    """2^52 plus the biased exponent of that power of two."""
    exponent = builder.lshr(_carried(builder, vector), _bits(_MANTISSA_BITS))
    two_to_52 = _bits((1023 + _MANTISSA_BITS) << _MANTISSA_BITS)
    return builder.bitcast(builder.or_(exponent, two_to_52), _VECTOR)
