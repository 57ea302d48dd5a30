"""What ``stdprops run`` refuses, and how it waits. compat/clients has programs that it runs."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import stdprops


def run_module(name, folder, *flags):
    root = os.path.dirname(stdprops.__path__[0])
    # With -P the folder is not on the command's own path, as for the installed script.
    command = [sys.executable, "-P", *flags, "-m", "stdprops", "run", "-m", name]
    environment = os.environ | {"PYTHONPATH": root}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("name", ["absent", "absent.part", ".part", ""])
def test_a_missing_module_is_bad_input(tmp_path, name):
    assert run_module(name, tmp_path) == (2, "", f"Error: there is no module {name!r}\n")


def test_a_package_in_the_folder_is_found_and_imported_once(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "__init__.py").write_text("print('imported')")
    (tmp_path / "own" / "part.py").write_text("print('ran')")
    assert run_module("own.part", tmp_path) == (0, "imported\nran\n", "")


def test_python_decides_if_it_may_search_more_folders(tmp_path):
    status, _, errors = run_module("absent", tmp_path, "-s")
    assert status == 1 and "No module named absent" in errors


def test_an_isolated_python_still_starts_the_program(tmp_path):
    (tmp_path / "own.py").write_text("print('ran')")
    start = f"import sys; sys.path[:0] = {sys.path!r}; import stdprops.__main__"
    command = [sys.executable, "-I", "-c", start, "run", tmp_path / "own.py"]
    assert subprocess.check_output(command, text=True) == "ran\n"


@pytest.mark.skipif(os.name != "posix", reason="a copy of python.exe lacks its DLLs")
@pytest.mark.parametrize("last_line", ["", "import site"])
def test_a_python_with_a_pth_file_is_refused(tmp_path, last_line):
    python = shutil.copy(Path(sys.executable).resolve(), tmp_path / "python")
    folders = [os.path.dirname(stdprops.__path__[0]), *filter(None, sys.path)]
    (tmp_path / "python._pth").write_text("\n".join([*folders, last_line]))
    (tmp_path / "own.py").write_text("print('ran')")
    command = [python, "-m", "stdprops", "run", tmp_path / "own.py"]
    environment = os.environ | {"LD_LIBRARY_PATH": os.path.join(sys.base_prefix, "lib")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert "ignores PYTHONPATH" in done.stderr and "replace_coolprop()" in done.stderr


@pytest.mark.parametrize("program", [["-m", "this"], [__file__]], ids=["module", "script"])
@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("sys.frozen = True", "no Python"),
        ("_launch._STARTUP += os.pathsep", "cannot name a folder"),
        ("sys.executable += '-removed'", "No such file"),
    ],
)
def test_other_obstacles_are_refused(setting, cause, program):
    start = f"import os, sys; from stdprops._command import _launch, main; {setting}; main()"
    command = [sys.executable, "-c", start, "run", *program]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr


TIDIES_UP = """
import sys, time
try:
    print("ready", flush=True)
    time.sleep(60)
except KeyboardInterrupt:
    time.sleep(0.5)  # subprocess.call kills after 0.25 s
    sys.exit(7)
"""


@pytest.mark.skipif(os.name != "posix", reason="compat/platforms sends a console's Ctrl-C")
def test_the_wait_of_windows_leaves_ctrl_c_to_the_program():
    start = "import os, sys; from stdprops._launch import _status_of; "
    start += "sys.exit(_status_of(sys.argv[1:], os.environ))"
    command = [sys.executable, "-c", start, sys.executable, "-c", TIDIES_UP]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(timeout=30) == 7
