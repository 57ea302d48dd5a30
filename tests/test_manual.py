"""The manual's examples run, and give the numbers that it prints."""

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
from tests.manual import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [line for line in lines if line.startswith(("stdprops ", "python "))]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def python(*arguments, source=None):
    """In a new process, since examples load fluids and replace CoolProp."""
    environment = os.environ | {
        "PYTHONPATH": str(Path(stdprops.__file__).parents[1]),
        "PYTHONUTF8": "1",
        "MPLBACKEND": "Agg",
    }
    done = subprocess.run(
        [sys.executable, *arguments],
        input=source,
        env=environment,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def command(line):
    program, *arguments = shlex.split(line, comments=True)
    if program == "python":
        return python(*arguments)
    if arguments[0] == "run":
        return python("-m", "stdprops", *arguments)
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == (1 if line.endswith("exit status 1") else 0), line + result.output
    return result.output


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_the_python_of_a_page_gives_what_its_comments_say(page):
    if page.name == "export.md":
        command("stdprops export R717 R717.json")
    python(str(ROOT / "tests" / "manual.py"), source="\n".join(blocks(page, "python")))


@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.name)
def test_the_commands_of_a_page_run_and_print_what_it_shows(page):
    everything = " ".join(" ".join(map(command, commands(page))).split())
    for line in "".join(blocks(page, "text")).splitlines():
        assert " ".join(line.removesuffix("...").split()) in everything


@pytest.mark.parametrize("line", ["2 / 3  # 0.666 K", "'gas'  # 'liquid'", "2e-4  # 2.1e-04"])
def test_a_wrong_number_in_a_comment_is_found(line):
    with pytest.raises(AssertionError, match="gives"):
        run(line)
