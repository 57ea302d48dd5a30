"""Parsing a user's TOML."""

import re
import tomllib
from typing import Any

_MOST_DOTS = 32
# The parser's memory grows with the square of a key's depth.
_PART = r"""(?<![\w-])[\w-]++|"(?:[^"\\\n]|\\.){0,200}+"|'[^'\n]{0,200}+'"""
_DEEP_KEY = re.compile(rf"(?:(?:{_PART})[ \t]*+\.[ \t]*+){{{_MOST_DOTS}}}")


def parse_toml(text: str) -> dict[str, Any]:
    """Raises a `ValueError` that names the cause."""
    if _DEEP_KEY.search(text):
        raise ValueError(f"a key has {_MOST_DOTS} dots or more")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("its lists are nested too deeply") from None
