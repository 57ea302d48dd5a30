"""What ``stdprops run -m`` refuses. compat/clients has the programs that it runs."""

import os
import subprocess
import sys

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
