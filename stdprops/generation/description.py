"""Fitted functions in no particular language. Each printer turns this into its own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

from stdprops._support.units import Unit


class Expression:
    """Arithmetic on expressions and numbers builds a larger expression, in the order written."""

    def __add__(self, other: "Term") -> "Expression":
        if isinstance(other, float | int) and other <= 0:
            return Arithmetic("-", self, -other) if other else self
        return Arithmetic("+", self, other)

    def __sub__(self, other: "Term") -> "Expression":
        return self + -other if isinstance(other, float | int) else Arithmetic("-", self, other)

    def __rsub__(self, other: float) -> "Expression":
        return Arithmetic("-", other, self)

    def __mul__(self, other: "Term") -> "Expression":
        return self if other == 1 else Arithmetic("*", self, other)

    def __truediv__(self, other: "Term") -> "Expression":
        return Arithmetic("/", self, other)

    def __rtruediv__(self, other: float) -> "Expression":
        return Arithmetic("/", other, self)


Term = Expression | float


@dataclass(frozen=True)
class Name(Expression):
    """A parameter, or the result of an earlier step. No two of a function differ only in case."""

    text: str


@dataclass(frozen=True)
class Arithmetic(Expression):
    operator: Literal["+", "-", "*", "/"]
    left: Term
    right: Term


@dataclass(frozen=True)
class Elementary(Expression):
    function: Literal["log", "exp", "sqrt"]
    argument: Expression


@dataclass(frozen=True)
class Let:
    name: str
    value: Expression
    remark: str = ""


@dataclass(frozen=True)
class Call:
    """Gives `name` the value of another function, and has none itself where that has none."""

    name: str
    function: "Function"
    parameter: str
    """The other function's one argument, which is a parameter of this one."""


@dataclass(frozen=True)
class Require:
    """The function has no value unless `name` is a number from `low` to `high`."""

    name: str
    low: float
    high: float


@dataclass(frozen=True)
class Chebyshev:
    """Gives `name` the sum of ``rows[j][i] T_i(x) T_j(y)``, with x and y from -1 to 1.

    Without a `y` there is one row. No row is longer than the one before it.
    """

    name: str
    rows: tuple[tuple[float, ...], ...]
    x: str
    y: str | None = None

    @property
    def starts(self) -> list[int]:
        """Where each row begins when they are laid end to end, and where the last ends."""
        return [0, *accumulate(map(len, self.rows))]


Step = Let | Call | Require | Chebyshev


class Parameter(NamedTuple):
    name: str
    unit: Unit
    """Its `key` is CoolProp's."""


class Role(NamedTuple):
    """The call of ``PropsSI`` that a function answers, with the function's parameters as inputs."""

    output: str
    quality: float | None = None
    """The second input, on a saturation line."""


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    """Without the fluid's prefix, as in ``t_dew``."""
    summary: str
    parameters: tuple[Parameter, ...]
    unit: Unit
    steps: tuple[Step, ...]
    value: Expression
    range: str
    """In words."""
    worst_error: str
    role: Role | None = None
    is_public: bool = True

    @property
    def coefficients(self) -> int:
        return sum(step.starts[-1] for step in self.steps if isinstance(step, Chebyshev))


@dataclass(frozen=True)
class Listing:
    """All that goes into one file."""

    fluid: str
    """As the harness asks for it. Like `preamble`, it may hold any text of the user's."""
    prefix: str
    """Of every name: lower-case letters, digits and single underscores, with a letter first."""
    preamble: tuple[tuple[str, str], ...]
    """The opening comment, as headings with their texts."""
    functions: tuple[Function, ...]
    """Each comes after those that it calls."""
    is_double: bool
    example: Mapping[str, float]
    """A value for each parameter's name, at a slightly superheated state."""

    @property
    def public(self) -> list[Function]:
        return [function for function in self.functions if function.is_public]

    def identifier(self, function: Function) -> str:
        return f"{self.prefix}_{function.name}"

    def signature(self, function: Function) -> str:
        return f"{self.identifier(function)}({', '.join(p.name for p in function.parameters)})"

    def catalogue(self) -> Iterator[tuple[str, str]]:
        """The rest of the opening comment: each public function, its units, range and error."""
        for function in self.public:
            units = ", ".join(f"{each.name} in {each.unit.text}" for each in function.parameters)
            yield (
                self.signature(function),
                f"{function.summary}, in {function.unit.text}, from {units}. "
                f"Range: {function.range}. Worst error: {function.worst_error}.",
            )
