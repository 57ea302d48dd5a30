"""`cross_check`, and the same for a whole process under ``stdprops run --check``."""

import atexit
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from stdprops.api import handover
from stdprops.backends.coolprop import real_coolprop
from stdprops.comparison.check.ledger import Ledger
from stdprops.comparison.check.report import Check
from stdprops.comparison.check.watchers import ledgers, watchers
from stdprops.dropin import namespaces
from stdprops.errors import InputError


def _rebind(old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    """In every module, as a notebook has imported CoolProp's names long before."""
    successors = {id(old[name]): new[name] for name in old}
    for _, namespace in namespaces():
        for name, value in list(namespace.items()):
            if id(value) in successors:
                namespace[name] = successors[id(value)]


def _originals() -> dict[str, Any]:
    return {name: getattr(real_coolprop(), name) for name in watchers()}


@contextmanager
def cross_check() -> Iterator[Check]:
    """Solve each call of CoolProp in this block here too: ``with cross_check() as report:``.

    The program keeps CoolProp's results. Afterwards `report.findings` lists the differences by line
    of your own code. An `AbstractState` is checked if it was made inside the block.
    """
    if handover.stands_in:
        raise InputError("the program's calls are ours already; call restore_coolprop() first")
    ledgers.append(ledger := Ledger())
    _rebind(_originals(), watchers())
    try:
        yield ledger.check
    finally:
        ledgers.remove(ledger)
        if not ledgers:
            _rebind(watchers(), _originals())
        ledger.settle()
        for outer in ledgers[-1:]:
            outer.check.merge(ledger.check)


def _store(folder: str) -> None:
    ledgers[0].settle()
    ledgers[0].check.write_json(os.path.join(folder, f"{os.getpid()}.json"))


def _start_afresh() -> None:
    ledgers[:] = [Ledger()]


def check_process(folder: str) -> None:
    """At its exit, this process leaves its findings in `folder`. A forked one has its own."""
    if not ledgers:
        _start_afresh()
        atexit.register(_store, folder)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=_start_afresh)
    _rebind(_originals(), watchers())
