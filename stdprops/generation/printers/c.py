"""C99 that is also C++: no allocation, no state, and no header but math.h."""

import re
from collections.abc import Iterator
from itertools import groupby

from stdprops.errors import InputError
from stdprops.generation.description import Call, Chebyshev, Function, Let, Listing, Require
from stdprops.generation.printers.text import (
    Notation,
    in_ascii,
    opening_lines,
    real_literal,
    wrapped,
)

# The keys of `PropsSI` that `certify --command` sends.
_KEYS = {"Dmass": "D", "Hmass": "H", "Smass": "S", "Cpmass": "C"}
_KEYS |= {"viscosity": "V", "conductivity": "L"}
_LINE = """\
/* The sum of c[i] T_i(x), by Clenshaw's recurrence. */
static REAL chebyshev(const REAL *c, int count, REAL x)
{
    REAL b1 = 0, b2 = 0;
    while (--count > 0) {
        const REAL b = c[count] + ((x + x) * b1 - b2);
        b2 = b1;
        b1 = b;
    }
    return c[0] + (x * b1 - b2);
}
"""
_SURFACE = """\
/* The sum of T_j(y) times the series in x of row j, which is c[start[j]] up to c[start[j + 1]]. */
static REAL chebyshev2(const REAL *c, const unsigned char *start, int rows, REAL x, REAL y)
{
    REAL b1 = 0, b2 = 0;
    while (--rows > 0) {
        const REAL row = chebyshev(c + start[rows], start[rows + 1] - start[rows], x);
        const REAL b = row + ((y + y) * b1 - b2);
        b2 = b1;
        b1 = b;
    }
    return chebyshev(c, start[1], x) + (y * b1 - b2);
}
"""
_MAIN = """\
#ifdef STDPROPS_MAIN
/* For `stdprops certify --command`: a line such as "P T 273.15 Q 1 R32" gets a number in SI units,
   "nan" outside the range, or "none" for what is not offered. */
#include <stdio.h>
#include <string.h>

struct question {
    char output[64], keys[2][64], fluid[1024];
    double values[2];
};

static int has(const struct question *q, const char *key)
{
    return !strcmp(q->keys[0], key) || !strcmp(q->keys[1], key);
}

static int asks(const struct question *q, const char *output, const char *first, const char *second)
{
    return !strcmp(q->output, output) && has(q, first) && has(q, second);
}

static double input(const struct question *q, const char *key)
{
    return q->values[strcmp(q->keys[0], key) != 0];
}

/* Sets *value, unless the question is never answered. */
static int answer(const struct question *q, double *value)
{
    if (strcmp(q->fluid, FLUID))
        return 0;
ANSWERS
    return 0;
}

int main(void)
{
    struct question q;
    double value;
    while (scanf("%63s %63s %lf %63s %lf %1023[^\\r\\n]", q.output, q.keys[0], &q.values[0],
                 q.keys[1], &q.values[1], q.fluid) == 6) {
        if (!answer(&q, &value))
            puts("none");
        else if (isnan(value))
            puts("nan");
        else
            printf("%.17g\\n", value);
    }
    return 0;
}
#endif
"""


def print_c(listing: Listing, name: str) -> dict[str, bytes]:
    """The source and its header, by their file names."""
    header = f"{name[:-2]}.h"
    if re.search(r"""["'\\]|\?\?""", header) or not header.isprintable():
        raise InputError(f"C cannot include a header named {header!r}; choose a plainer name")
    printer = _Printer(listing)
    lines = map(_commented, opening_lines(listing, "a function returns NaN; test it with isnan()."))
    opening = "\n".join(["/*", *(f" * {line}".rstrip() for line in lines), " */", ""])
    texts = {name: printer.source(header), header: printer.header()}
    return {file: "\n".join([opening, *parts]).encode() for file, parts in texts.items()}


def _commented(text: str) -> str:
    """Parts what would end a comment, begin one, or be a trigraph."""
    return re.sub(r"(\*(?=/)|/(?=\*)|\?(?=\?))", r"\1 ", text).removesuffix("\\")


def _string(text: str) -> str:
    plain = b" %&()+,-.:[]_"
    letters = (
        chr(b) if bytes([b]).isalnum() or b in plain else f"\\{b:03o}" for b in text.encode()
    )
    return f'"{"".join(letters)}"'


class _Printer:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.real, suffix = ("double", "") if listing.is_double else ("float", "f")
        self.nan = "(double)NAN" if listing.is_double else "NAN"
        functions = {name: name + suffix for name in ("log", "exp", "sqrt")}
        self.notation = Notation(lambda value: real_literal(value) + suffix, str, functions)

    def header(self) -> Iterator[str]:
        guard = f"STDPROPS_{self.listing.prefix.upper()}_H"
        yield f'#ifndef {guard}\n#define {guard}\n\n#ifdef __cplusplus\nextern "C" {{\n#endif\n'
        yield from (f"{self.prototype(function)};" for function in self.listing.public)
        yield "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"

    def source(self, header: str) -> Iterator[str]:
        yield f'#include "{header}"\n\n#include <math.h>\n'
        yield "#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__"
        yield '#error "These functions return NaN. Add -fno-finite-math-only after -ffast-math."'
        yield "#endif\n"
        yield _LINE.replace("REAL", self.real)
        steps = [step for function in self.listing.functions for step in function.steps]
        if any(isinstance(step, Chebyshev) and step.y for step in steps):
            yield _SURFACE.replace("REAL", self.real)
        for function in self.listing.functions:
            yield f"/* {in_ascii(f'{function.summary}, in {function.unit.text}')} */"
            yield ("" if function.is_public else "static ") + self.prototype(function)
            yield "\n    ".join(["{", *self.body(function)]) + "\n}\n"
        answers = "\n".join(f"    {line}" for line in self.answers())
        yield _MAIN.replace("ANSWERS", answers).replace("FLUID", _string(self.listing.fluid), 1)

    def prototype(self, function: Function) -> str:
        parameters = ", ".join(f"{self.real} {each.name}" for each in function.parameters)
        return f"{self.real} {self.listing.identifier(function)}({parameters})"

    def body(self, function: Function) -> Iterator[str]:
        constant, number = f"const {self.real}", self.notation.number
        for step in function.steps:
            match step:
                case Require(name, low, high):
                    yield f"if (!({name} >= {number(low)} && {name} <= {number(high)}))"
                    yield f"    return {self.nan};"
                case Call(name, other, parameter):
                    yield f"{constant} {name} = {self.listing.identifier(other)}({parameter});"
                case Let(name, value, remark):
                    yield from [f"/* {remark} */"] * bool(remark)
                    yield f"{constant} {name} = {self.notation(value)};"
                case Chebyshev(name, rows, x, y):
                    lines = (wrapped(map(number, row), " " * 8) for row in rows)
                    yield f"static {constant} c[] = {{\n" + ",\n".join(lines)
                    yield "};"
                    if y is None:
                        yield f"{constant} {name} = chebyshev(c, {len(rows[0])}, {x});"
                    else:
                        starts = ", ".join(map(str, step.starts))
                        yield f"static const unsigned char start[] = {{{starts}}};"
                        yield f"{constant} {name} = chebyshev2(c, start, {len(rows)}, {x}, {y});"
        yield f"return {self.notation(function.value)};"

    def answers(self) -> Iterator[str]:
        """By T and p, the vapour's function is tried and then the liquid's."""
        offered = sorted(filter(lambda each: each.role, self.listing.public), key=_condition)
        for condition, group in groupby(offered, _condition):
            yield f"if ({condition}) {{"
            for index, function in enumerate(group):
                yield from ["    if (isnan(*value))"] * index
                yield f"{'    ' * (index + 1)}*value = {self.call_in_si(function)};"
            yield from ("    return 1;", "}")

    def call_in_si(self, function: Function) -> str:
        arguments = []
        for _, unit in function.parameters:
            given = f'input(q, "{_key(unit.key)}")'
            if (unit.scale, unit.offset) != (1, 0):
                given = f"(({given} - {unit.offset!r}) / {unit.scale!r})"
            arguments.append(f"({self.real}){given}")
        value, unit = (
            f"(double){self.listing.identifier(function)}({', '.join(arguments)})",
            function.unit,
        )
        is_si = (unit.scale, unit.offset) == (1, 0)
        return value if is_si else f"{value} * {unit.scale!r} + {unit.offset!r}"


def _key(key: str) -> str:
    return _KEYS.get(key, key)


def _condition(function: Function) -> str:
    assert function.role
    output, quality = function.role
    inputs = [*(each.unit.key for each in function.parameters), "Q"][:2]
    asked = ", ".join(f'"{_key(key)}"' for key in (output, *inputs))
    return f"asks(q, {asked})" + ("" if quality is None else f' && input(q, "Q") == {quality:g}')
