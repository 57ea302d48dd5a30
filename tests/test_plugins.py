import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import stdprops
from stdprops import plugins
from stdprops.errors import InputError, PluginWarning, UnknownNameError
from tests.fakes import Altered, Plugin

CHECKOUT = Path(__file__).parents[1]


def names():
    return [backend.name for backend in plugins.backends()]


def run_python(code, *folders):
    path = os.pathsep.join(map(str, [CHECKOUT, *folders]))
    command = [sys.executable, "-c", textwrap.dedent(code)]
    environment = os.environ | {"PYTHONPATH": path}
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize(
    ("spelling", "name"),
    [("iso17584", "ISO17584"), ("COOLPROP", "CoolProp"), ("HEOS", "CoolProp")],
)
def test_built_in_backends_are_found_in_any_letter_case(spelling, name):
    assert plugins.get_backend(spelling).name == name


def test_an_unknown_backend_gets_a_suggestion():
    assert plugins.find_backend("CoolPorp") is None
    with pytest.raises(UnknownNameError, match="nearest is 'CoolProp'"):
        plugins.get_backend("CoolPorp")


def test_registering_and_unregistering_take_effect_before_the_callbacks(monkeypatch):
    monkeypatch.setattr(plugins._registry, "callbacks", list(plugins._registry.callbacks))
    seen = []
    plugins.on_change(lambda: seen.append("Altered" in names()))
    plugin = Plugin(Altered())
    plugins.register(plugin)
    plugins.unregister(plugin)
    assert seen == [True, False]
    with pytest.raises(InputError, match="not registered"):
        plugins.unregister(plugin)


def test_props_si_follows_the_registry():
    def double(request, values):
        values["P"] *= 2

    call = ("P", "T", 440.0, "Dmolar", 11200.0, "Mine::R134a")
    for backend, factor in ((Altered(name="Mine"), 1), (Altered(double, name="Mine"), 2)):
        plugin = Plugin(backend)
        plugins.register(plugin)
        try:
            # Table D.8
            assert stdprops.PropsSI(*call) == pytest.approx(factor * 68.57259e6, abs=20)
        finally:
            plugins.unregister(plugin)


@pytest.mark.parametrize(
    ("offered", "cause"),
    [
        (object(), "lacks name, description, version, fluids, resolve, evaluate"),
        (Altered, "is a class"),
        (Altered(name="iso17584"), "'iso17584' is taken"),
        (Altered(name="Heos"), "'Heos' is taken"),
        (Altered(name="A::B"), "without spaces or colons"),
        (Altered(name=""), "without spaces or colons"),
        (Altered(name=7), "not 7"),
    ],
)
def test_a_bad_backend_is_named_and_the_rest_go_on(register, offered, cause):
    before = plugins.backends()
    with pytest.warns(PluginWarning, match=f"plug-in Plugin .*{cause}"):
        register(Plugin(offered, good := Altered(name="Good")))
    assert plugins.backends() == (*before, good)


class Raises:
    @plugins.hookimpl
    def stdprops_backends(self):
        raise RuntimeError("no licence")


class ReturnsNoList:
    @plugins.hookimpl
    def stdprops_backends(self):
        return Altered()


class WantsArgument:
    @plugins.hookimpl
    def stdprops_backends(self, settings):
        return []


class Unmarked:
    def stdprops_backends(self):
        return [Altered()]


@pytest.mark.parametrize(
    ("plugin", "cause"),
    [
        (Raises, "no licence"),
        (ReturnsNoList, "must return a list"),
        (WantsArgument, "settings"),
        (Unmarked, "marked with @hookimpl"),
    ],
)
def test_a_bad_hook_is_named(register, plugin, cause):
    before = names()
    with pytest.warns(PluginWarning, match=f"(?s){plugin.__name__}.*{cause}"):
        register(plugin())
    assert names() == before


def test_threads_lose_no_registration(register):
    wanted = [f"Threaded{number}" for number in range(40)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda name: register(Plugin(Altered(name=name))), wanted))
    assert set(wanted) <= set(names())


def test_installed_plug_ins_load_past_broken_ones(tmp_path):
    modules = {
        "a_broken": "import a_missing_dependency",
        "b_exits": "raise SystemExit(3)",
        "c_good": """
            from stdprops.plugins import get_backend, hookimpl
            from tests.fakes import Altered

            NAME = get_backend("ISO17584").name + "Copy"

            @hookimpl
            def stdprops_backends():
                yield Altered(name=NAME)
        """,
    }
    for name, source in modules.items():
        (tmp_path / f"{name}.py").write_text(textwrap.dedent(source))
    metadata = tmp_path / "example-1.0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: example\nVersion: 1.0\n")
    entries = "".join(f"{name} = {name}\n" for name in modules)
    (metadata / "entry_points.txt").write_text(f"[stdprops]\n{entries}")

    done = run_python(
        "from stdprops.plugins import backends; print(*(b.name for b in backends()))", tmp_path
    )
    assert {"ISO17584", "CoolProp", "ISO17584Copy"} <= set(done.stdout.split()), done.stderr
    assert done.stderr.count("PluginWarning: the plug-in") == 2
    assert "a_broken" in done.stderr
    assert "a_missing_dependency" in done.stderr
    assert "b_exits" in done.stderr


def test_the_run_command_starts_without_numpy():
    done = run_python("""
        import sys
        import stdprops.cli
        stdprops.cli.main.get_command(None, "run")
        print("numpy" in sys.modules, "PropsSI" in dir(stdprops), stdprops.plugins.__name__)
    """)
    assert done.stdout == "False True stdprops.plugins\n", done.stderr


def test_loading_the_registry_and_the_command_imports_nothing_heavy():
    done = run_python("""
        import sys
        from stdprops.cli import main
        from stdprops.plugins import get_backend
        [main.get_command(None, name) for name in main.list_commands(None)]
        get_backend("CoolProp"), get_backend("ISO17584")
        print(sorted({"numba", "CoolProp", "scipy", "rich"} & set(sys.modules)))
    """)
    assert done.stdout == "[]\n", done.stderr
