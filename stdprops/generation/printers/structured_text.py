"""IEC 61131-3 Structured Text: functions in REAL, each with an output that flags its range."""

import re
from collections.abc import Iterator

from stdprops.generation.description import Call, Chebyshev, Function, Let, Listing, Require
from stdprops.generation.printers.text import (
    Notation,
    in_ascii,
    opening_lines,
    real_literal,
    wrapped,
)

_FLAG = "out_of_range"
# Single letters such as S and T are reserved on some PLCs.
_NAMES = {"p": "pressure", "T": "temperature", "h": "enthalpy", "s": "entropy"}


def _name(name: str) -> str:
    return _NAMES.get(name, name)


def _number(value: float) -> str:
    return real_literal(value).upper()


_notation = Notation(_number, _name, {"log": "LN", "exp": "EXP", "sqrt": "SQRT"})


def print_structured_text(listing: Listing, name: str) -> dict[str, bytes]:
    outside = f"a function returns 0.0 and sets its output {_FLAG}. Always read that output."
    lines = map(_commented, opening_lines(listing, outside))
    opening = "\n".join(["(*", *(f"   {line}".rstrip() for line in lines), "*)"])
    functions = ("\n".join(_function(listing, function)) for function in listing.functions)
    return {name: "\n\n".join([opening, *functions]).encode() + b"\n"}


def _commented(text: str) -> str:
    """Parts what would begin or end a comment, and leaves no brace to be read as a pragma."""
    return re.sub(r"([(/](?=\*)|\*(?=[)/]))", r"\1 ", text.replace("{", "(").replace("}", ")"))


def _function(listing: Listing, function: Function) -> Iterator[str]:
    name = listing.identifier(function)
    summary = _commented(in_ascii(f"{function.summary}, in {function.unit.text}"))
    yield from (f"(* {summary} *)", f"FUNCTION {name} : REAL", "VAR_INPUT")
    for each in function.parameters:
        yield f"    {_name(each.name)} : REAL; (* {in_ascii(each.unit.text)} *)"
    yield from ("END_VAR", "VAR_OUTPUT", f"    {_FLAG} : BOOL;", "END_VAR")
    yield from _declarations(function)
    yield from (f"    {name} := 0.0;", f"    {_FLAG} := TRUE;")
    yield from (f"    {line}" for line in _statements(listing, function))
    yield from (f"    {name} := {_notation(function.value)};", f"    {_FLAG} := FALSE;")
    yield "END_FUNCTION"


def _declarations(function: Function) -> Iterator[str]:
    reals = [step.name for step in function.steps if not isinstance(step, Require)]
    others = ["is_missing : BOOL"] * any(isinstance(step, Call) for step in function.steps)
    for step in function.steps:
        if isinstance(step, Chebyshev):
            yield "VAR CONSTANT"
            yield f"    c : ARRAY[0..{step.starts[-1] - 1}] OF REAL := ["
            yield ",\n".join(wrapped(map(_number, row), " " * 8) for row in step.rows) + "];"
            if step.y:
                starts = ", ".join(map(str, step.starts))
                yield f"    row_start : ARRAY[0..{len(step.rows)}] OF INT := [{starts}];"
                yield f"    last_row : INT := {len(step.rows) - 1};"
            yield "END_VAR"
            reals += ["b0", "b1", "b2", *(["row_sum", "d1", "d2"] if step.y else [])]
            others.append("i, j : INT" if step.y else "i : INT")
    yield from (
        "VAR",
        f"    {', '.join(reals)} : REAL;",
        *(f"    {each};" for each in others),
        "END_VAR",
    )


def _statements(listing: Listing, function: Function) -> Iterator[str]:
    for step in function.steps:
        match step:
            case Require(name, low, high):
                inside = f"{_name(name)} >= {_number(low)} AND {_name(name)} <= {_number(high)}"
                yield f"IF NOT ({inside}) THEN RETURN; END_IF;"
            case Call(name, other, parameter):
                arguments = f"{_name(parameter)} := {_name(parameter)}, {_FLAG} => is_missing"
                yield f"{name} := {listing.identifier(other)}({arguments});"
                yield "IF is_missing THEN RETURN; END_IF;"
            case Let(name, value, remark):
                yield from [f"(* {remark} *)"] * bool(remark)
                yield f"{name} := {_notation(value)};"
            case Chebyshev(name, rows, x, None):
                yield "(* A Chebyshev series, by Clenshaw's recurrence *)"
                yield from _row(name, x, "0", "1", str(len(rows[0]) - 1))
            case Chebyshev(name, _, x, y):
                yield f"(* A Chebyshev series in {y}, of which each coefficient is one in {x} *)"
                yield from ("d1 := 0.0;", "d2 := 0.0;", "FOR j := last_row TO 0 BY -1 DO")
                row = _row("row_sum", x, "row_start[j]", "row_start[j] + 1", "row_start[j + 1] - 1")
                yield from (f"    {line}" for line in row)
                yield "    IF j > 0 THEN"
                yield f"        b0 := row_sum + (({y} + {y}) * d1 - d2);"
                yield from ("        d2 := d1;", "        d1 := b0;", "    END_IF;", "END_FOR;")
                yield f"{name} := row_sum + ({y} * d1 - d2);"


def _row(name: str, x: str, first: str, second: str, last: str) -> Iterator[str]:
    yield from ("b1 := 0.0;", "b2 := 0.0;", f"FOR i := {last} TO {second} BY -1 DO")
    yield from (f"    b0 := c[i] + (({x} + {x}) * b1 - b2);", "    b2 := b1;", "    b1 := b0;")
    yield from ("END_FOR;", f"{name} := c[{first}] + ({x} * b1 - b2);")
