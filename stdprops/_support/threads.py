"""Sharing batches of work among the cores."""

import os
import threading
from collections.abc import Callable
from contextlib import suppress

from stdprops.errors import InputError

LEAST_BATCHES_PER_THREAD = 2


def thread_count() -> int:
    """The cores that this process may use, or what STDPROPS_THREADS says."""
    if chosen := os.environ.get("STDPROPS_THREADS"):
        if not chosen.isdecimal() or int(chosen) < 1:
            raise InputError(f"STDPROPS_THREADS must be a whole number above 0, not {chosen!r}")
        return int(chosen)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(solve: Callable[[int], None], batches: list[int]) -> None:
    """The threads live for one call only, which leaves nothing for a fork to break.

    They are no executor's, as that takes no work once the main thread has ended.
    """
    most = len(batches) // LEAST_BATCHES_PER_THREAD
    helpers, errors = list[threading.Thread](), list[Exception]()

    def work() -> None:
        while True:
            try:
                batch = batches.pop()
            except IndexError:
                return
            try:
                solve(batch)
            except Exception as error:
                errors.append(error)
                batches.clear()

    try:
        with suppress(RuntimeError):  # Python is shutting down, or has no thread to spare
            for _ in range(min(thread_count(), most) - 1 if most > 1 else 0):
                (helper := threading.Thread(target=work)).start()
                helpers.append(helper)
        work()
    finally:
        batches.clear()
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[0]
