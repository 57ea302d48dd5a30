import subprocess
import sys
import threading

import pytest

from stdprops import InputError
from stdprops._support.threads import run_all

LATE = """
import atexit, threading
from stdprops._support.threads import run_all

def work():
    done = []
    run_all(done.append, list(range(9)))
    print(sum(done))

atexit.register(work)
threading.Thread(target=lambda: (threading.main_thread().join(), work())).start()
"""


@pytest.fixture(autouse=True)
def two_threads(monkeypatch):
    monkeypatch.setenv("STDPROPS_THREADS", "2")


def test_batches_run_after_the_main_thread_and_at_exit():
    ended = subprocess.run([sys.executable, "-c", LATE], capture_output=True, text=True)
    assert (ended.stdout.split(), ended.stderr) == (["36", "36"], "")


def test_another_threads_error_reaches_the_caller():
    caller, failed = threading.current_thread(), threading.Event()

    def solve(batch):
        if threading.current_thread() is caller:
            failed.wait(30)
        else:
            failed.set()
            raise MemoryError

    with pytest.raises(MemoryError):
        run_all(solve, list(range(4)))


@pytest.mark.parametrize("count", ["0", "two", "-1"])
def test_a_bad_count_is_named(count, monkeypatch):
    monkeypatch.setenv("STDPROPS_THREADS", count)
    with pytest.raises(InputError, match="STDPROPS_THREADS"):
        run_all(print, list(range(4)))
