"""The manual's examples run as they are printed."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import stdprops
from stdprops.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The commands of the other pages name files that the reader brings.
WALKTHROUGHS = [
    "README.md",
    "docs/start.md",
    "docs/controller.md",
    "docs/cycles.md",
    "docs/tables.md",
    "docs/tespy.md",
]


def blocks(page, language):
    text = page.read_text("utf-8")
    if page.name == "tables.md":
        text = text.partition("\n## ")[0]  # what follows shows layouts, not output
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def python(*arguments):
    """In a new process, since examples load fluids and replace CoolProp."""
    environment = os.environ | {
        "PYTHONPATH": str(Path(stdprops.__file__).parents[1]),
        "PYTHONUTF8": "1",
        "MPLBACKEND": "Agg",
    }
    done = subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def command(line):
    _, *arguments = shlex.split(line, comments=True)
    if arguments[0] == "run":
        return python("-m", "stdprops", *arguments)
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == (1 if line.endswith("exit status 1") else 0), line + result.output
    return result.output


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_the_python_of_a_page_runs(page):
    if page.name == "export.md":
        command("stdprops export R717 R717.json")
    python("-c", "\n".join(blocks(page, "python")))


@pytest.mark.parametrize("name", WALKTHROUGHS)
def test_the_commands_of_a_walkthrough_run_and_print_what_it_shows(name):
    lines = "".join(blocks(ROOT / name, "sh")).replace("\\\n", "").splitlines()
    printed = [command(line) for line in lines if line.startswith("stdprops ")]
    assert printed
    everything = " ".join(" ".join(printed).split())
    for line in "".join(blocks(ROOT / name, "text")).splitlines():
        assert line == "..." or " ".join(line.split()) in everything
