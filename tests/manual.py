"""Run the Python of a page from standard input, and hold each value to its comment."""

import ast
import re
import sys
from decimal import Decimal
from types import ModuleType

SHOWN = re.compile(r"  # (-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|'[^']*'|True|False)(?:[ ,]|$)")


def agrees(value, shown):
    if not shown[-1].isdigit():
        return value == ast.literal_eval(shown)
    last_digit = 10.0 ** Decimal(shown).as_tuple().exponent
    return abs(float(value) - float(shown)) <= 0.51 * last_digit


def run(source):
    lines, names = source.splitlines(), vars(sys.modules.setdefault("page", ModuleType("page")))
    for statement in ast.parse(source).body:
        line = lines[statement.end_lineno - 1]
        if shown := SHOWN.search(line):
            value = eval(compile(ast.Expression(statement.value), "page", "eval"), names)
            assert agrees(value, shown[1]), f"{line} gives {value!r}"
        else:
            exec(compile(ast.Module([statement], []), "page", "exec"), names)


if __name__ == "__main__":
    run(sys.stdin.read())
