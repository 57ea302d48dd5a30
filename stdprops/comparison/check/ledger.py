"""The calls that wait to be judged, which are few enough to bound the memory."""

import os
import sys
import sysconfig
import warnings
from collections.abc import Hashable
from functools import lru_cache
from types import CodeType, FrameType

import numpy as np

from stdprops._support.locks import ForkSafeLock
from stdprops.backends.coolprop import real_coolprop
from stdprops.comparison.check.judging import Site, findings_of
from stdprops.comparison.check.pairing import FluidPairing, pairing_of
from stdprops.comparison.check.report import Check

_MOST_CALLS, _MOST_SITES = 20_000, 500
_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
_LIBRARIES = (
    *(sysconfig.get_path(each) + os.sep for each in ("stdlib", "scripts")),
    _PACKAGE + os.sep,
    "<frozen",
)


@lru_cache(maxsize=4096)
def _is_users(file: str) -> bool:
    return not (file.startswith(_LIBRARIES) or "site-packages" in file or "dist-packages" in file)


def users_line() -> tuple[CodeType, int]:
    """The nearest line of the user's own code, or else the line that called CoolProp."""
    caller = sys._getframe(2)
    frame: FrameType | None = caller
    while frame and not _is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return (frame or caller).f_code, (frame or caller).f_lineno


def shown_file(code: CodeType) -> str:
    return code.co_filename.removeprefix(os.getcwd() + os.sep)


class Ledger:
    def __init__(self) -> None:
        self.check = Check(coolprop_version=real_coolprop().get_global_param_string("version"))
        self.waiting: dict[Hashable, tuple[Site | None, list[tuple[float, ...]]]] = {}
        """By whatever tells a site soonest. A site of None cannot be checked."""
        self._count, self._lock = 0, ForkSafeLock()
        self.pairing = lru_cache(maxsize=256)(self._pairing)

    @staticmethod
    def _pairing(backend: str, names: str, fractions: tuple[float, ...]) -> FluidPairing | None:
        with warnings.catch_warnings(action="ignore"):
            return pairing_of(backend, names, fractions)

    def note(self, key: Hashable, site: Site | None, rows: list[tuple[float, ...]]) -> None:
        """`site` counts only if `key` is not waiting yet."""
        with self._lock.current:
            self.waiting.setdefault(key, (site, []))[1].extend(rows)
            self._count += len(rows)
        if self._count >= _MOST_CALLS or len(self.waiting) >= _MOST_SITES:
            self.settle()

    def settle(self) -> None:
        with self._lock.current:
            waiting, self.waiting, self._count = self.waiting, {}, 0
            for site, rows in waiting.values():
                if (found := findings_of(site, np.array(rows, float)) if site else None) is None:
                    self.check.unchecked += len(rows)
                else:
                    self.check.checked += len(rows)
                    self.check.add(found)
