from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from stdprops._support.caching import cached_property


class Racing:
    both_inside = Barrier(2, timeout=30)

    @cached_property
    def table(self):
        self.both_inside.wait()
        return object()


def test_threads_that_race_hold_no_lock_and_get_one_value():
    racing = Racing()
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: racing.table, range(2))
    assert first is second is racing.table
