import pytest
from hypothesis import settings

from stdprops import plugins
from stdprops.api import routing

# The same examples on every run. No deadline, as the first call of a kernel compiles it.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _each_test_is_a_program_of_its_own():
    routing.asked_of_heos.clear()


@pytest.fixture
def register():
    """Registers plug-ins for the length of one test."""
    registered = []

    def add(plugin):
        registered.append(plugin)
        plugins.register(plugin)

    yield add
    for plugin in registered:
        plugins.unregister(plugin)
