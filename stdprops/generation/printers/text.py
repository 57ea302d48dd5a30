"""What the printers share: infix expressions, and the opening comment as lines of ASCII."""

import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from stdprops.generation.description import Arithmetic, Elementary, Listing, Name, Term

WIDTH = 96
_IN_ASCII = str.maketrans({"°": "deg", "\N{MICRO SIGN}": "u", "\N{EN DASH}": "-", "ß": "ss"})
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2}


@dataclass(frozen=True)
class Notation:
    number: Callable[[float], str]
    name: Callable[[str], str]
    functions: Mapping[str, str]
    space: str = " "

    def __call__(self, term: Term, least_precedence: int = 0) -> str:
        """Brackets keep the order of the operations, on which the rounding depends."""
        match term:
            case Name(text):
                return self.name(text)
            case Elementary(function, argument):
                return f"{self.functions[function]}({self(argument)})"
            case Arithmetic(operator, left, right):
                own = _PRECEDENCE[operator]
                text = self.space.join((self(left, own), operator, self(right, own + 1)))
                return text if own >= least_precedence else f"({text})"
        assert isinstance(term, float | int)
        return f"({self.number(term)})" if term < 0 and least_precedence else self.number(term)


def real_literal(value: float) -> str:
    """With a point, which both C and IEC 61131-3 need."""
    digits, mark, exponent = repr(float(value)).partition("e")
    return (digits if "." in digits else f"{digits}.0") + mark + exponent


def in_ascii(text: str) -> str:
    """Compilers and PLC editors differ on all else."""
    parts = unicodedata.normalize("NFKD", text.translate(_IN_ASCII))
    letters = "".join(part for part in parts if not unicodedata.combining(part))
    return letters.encode("ascii", "backslashreplace").decode()


def wrapped(items: Iterable[str], indent: str) -> str:
    """A list with commas."""
    return textwrap.fill(
        ", ".join(items),
        WIDTH,
        initial_indent=indent,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )


def opening_lines(listing: Listing, outside: str) -> Iterator[str]:
    """`outside` says how the language tells that a function has no value."""
    *facts, (maker, command) = listing.preamble
    for heading, text in (*facts, ("Outside the range", outside)):
        yield from textwrap.wrap(in_ascii(f"{heading}: {text}"), WIDTH, subsequent_indent="  ")
    yield from (f"{maker}:", f"  {in_ascii(command)}")
    for signature, text in listing.catalogue():
        yield from ("", signature)
        yield from textwrap.wrap(in_ascii(text), WIDTH, initial_indent="  ", subsequent_indent="  ")
