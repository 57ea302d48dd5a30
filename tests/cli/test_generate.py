import json
import re
import shlex
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from stdprops.cli import main
from stdprops.generation.listing import identifier
from tests.process import loaded_files, restore_files

EXAMPLE = Path(__file__).parents[2] / "examples/plugin/stdprops_example/propane.toml"


@pytest.fixture(autouse=True)
def without_a_compiler(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CC", "no-such-compiler")


def run(line):
    return CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


def opening(path):
    if path.suffix != ".xlsx":
        return path.read_text(encoding="ascii")
    rows = openpyxl.load_workbook(path)["Source"].iter_rows(max_col=2, values_only=True)
    return "\n".join(f"{heading}: {text}" for heading, text in rows)


@pytest.mark.parametrize("name", ["fit.c", "fit.st", "fit.xlsx"])
def test_a_file_says_what_it_is_and_how_to_make_it_again(name):
    options = "--units ip --gauge --atmosphere 12.1psia --reference ashrae --tolerance 25%"
    result = run(f"generate R-410A {name} {options} --property h --region saturated --json r.json")
    assert result.exit_code == 0, result.output
    text, first = " ".join(opening(Path(name)).split()), Path(name).read_bytes()
    for words in (
        "R410A",
        "ISO 17584:2005",
        "ASHRAE",
        "12.1 psia",
        "r410a_h_dew(T)",
        "Worst error",
    ):
        assert words in text
    report = json.loads(Path("r.json").read_text())
    assert (report["verdict"], report["subject"]["name"]) == ("conforms", name)
    assert re.search("was not run.*was emulated", report["notes"][0])
    command = re.search("stdprops (generate .*)", opening(Path(name)))[1]
    Path(name).unlink()
    assert run(command).exit_code == 0
    assert Path(name).read_bytes() == first


def test_outside_the_standard_the_report_says_agrees():
    result = run("generate R454B r454b.c --t-min -40C --t-max 65C --html r.html --product EEV")
    assert result.exit_code == 0
    page = Path("r.html").read_text(encoding="utf-8")
    assert "<title>Agrees: EEV" in page and "Conforms" not in page
    assert "float r454b_t_dew(float p);" in Path("r454b.h").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("R32 r32.py", ".c for C"),
        ("R32 r32.st --double", "REAL"),
        ("R32 r32.c --html r32.h", "named twice"),
        ("R32 r32.c --tolerance 0.01K", "share of the tolerances"),
        ("R32 r32.c --t-min -40", "needs a unit"),
        ("R32 'r\"32.c'", "plainer name"),
        ("R32 missing/r32.c", "cannot write"),
        ("R999 r32.c", "unknown fluid"),
        ("R744 r744.c --t-max 40C", "--t-min -40C --t-max 30C"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(line, words):
    result = run(f"generate {line}")
    assert (result.exit_code, list(Path().iterdir())) == (2, [])
    assert words in result.output


def test_a_source_is_not_replaced_without_its_header():
    Path("r32.c").write_text("mine")
    Path("r32.h").mkdir()
    assert "cannot write 'r32.h'" in run("generate R32 r32.c").output
    assert (Path("r32.c").read_text(), len(list(Path().iterdir()))) == ("mine", 2)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("R1234ze(E)", "r1234ze_e"),
        ("1-Butene", "fluid_1_butene"),
        ("Kälte__A ", "kalte_a"),
        ("水", "fluid"),
    ],
)
def test_names_become_identifiers(text, name):
    assert identifier(text) == name


def test_a_users_fluid_is_generated_and_its_text_stays_text():
    source = "=1+1 */ *) (* /* ??/ {pragma} Müller \\\\\\\\"
    text = re.sub("(?m)^source = .*", f'source = "{source}"', EXAMPLE.read_text(), count=1)
    Path("mine.toml").write_text(text, encoding="utf-8")
    files = loaded_files()
    try:
        names = ("a.c", "a.st", "a.xlsx")
        printed = "".join(run(f"generate mine.toml {name} --json a.json").output for name in names)
    finally:
        restore_files(files)
    printed = " ".join(printed.split())
    assert printed.count("USER::Propane agrees with =1+1") == 3
    assert run("report a.json").exit_code == 0
    for name, ends in (("a.h", ("/*", "*/")), ("a.st", ("(*", "*)"))):
        comment = Path(name).read_text(encoding="ascii").partition(ends[1])[0]
        assert "Muller" in comment and "propane_subcooling(p, T)" in comment
        assert comment.count(ends[0]) == 1
    cell = openpyxl.load_workbook("a.xlsx")["Source"]["B2"]
    assert (cell.data_type, cell.value[:7]) == ("s", "=1+1 */")
