import subprocess
import sys

import pytest
from click.testing import CliRunner

from stdprops import PropsSI
from stdprops.cli import main

CYCLE = "diagram R744 old.png --evaporating -5C"
# A command line, and what its one line of error must say.
BAD_INPUT = {
    "certify --fluid R999 --json old.json": "R999",
    "certify --table absent.csv --html old.html": "absent.csv",
    "report absent.json": "absent.json",
    "report old.json": "old.json",
    "compare ISO17584 Nothing --json old.json": "Nothing",
    "points old.csv --t-min 5": "unit",
    "fluids --backend Nothing": "Nothing",
    "generate R32 old.json": "names no language",
    "export R410A old.json": "R410A",
    "run absent.py": "absent.py",
    "props absent.toml T=5C Q=1": "no such file",
    "props BOYCHUK::R32 T=500 P=1bar": "-41.15 °C to 149.85 °C",
    "props HANDBOOK::R22 T=100C Q=0": "handbook equation 1.1",
    "diagram HANDBOOK::R22 old.png": "no phase envelope of R22: its saturation lines end below",
    "props R134a P=5dB Q=1": "no unit of P",
    # ISO 17584:2005 prints R134a's critical point as 101.06 °C and 4.0593 MPa.
    "props R134a T=120C Q=1": "critical temperature of 101.06",
    "props R134a P=50bar Q=1 --units iso": "quality at 5 MPa",
    "props R134a H=420kJ/kg Q=1": "Choose with --root",
    f"props R744 T=0C P={PropsSI('P', 'T', 273.15, 'Q', 0, 'R744')}": "--phase liquid",
    "table R134a old.csv --t-min -200F --units ip": "R134a, -153.94 °F to 359.33 °F",
    "diagram R134a old.png --p-min 1Pa": " bar to ",
    "props R134a T=5C": "two different inputs",
    "props R134a T=5C t=6C": "two different inputs",
    "props R134a 5 Q=1": "T=5degC",
    "props R134a T=5bar Q=1": "no unit of T",
    "props R134a T=5,5C Q=1": "cannot read",
    "props R134a T=1e999 Q=1": "cannot read",
    "props R134a P=5psiag Q=1": "gauge",
    "props R134a T=5 Q=1": "lowest temperature",
    "props R134a T=5C Q=1 --property enthalpy": "Hmass",
    "props R134a T=5C Q=1 --units cubits": "cubits",
    "props R744 T=5C Q=1 --reference NBP": "reference state needs P = 1.01325 bar",
    "table R134a old.csv --t-min 5": "needs a unit",
    "table R134a old.csv --t-min 120C": "critical",
    "table R134a old.csv --t-min -200C": "outside the range",
    "table R134a old.csv --t-min 9C --t-max 1C": "above the highest",
    "table R134a old.csv --step 0K": "step",
    "table R134a old.csv --step 1e-5K": "at most",
    "table R134a old.csv --pressure 100bar": "critical",
    "table R134a old.csv --pressure 1bar --step 1K": "not both",
    "table R134a old.csv --kind superheat --pressure 10bar --t-max 0C": "not superheated",
    "table R134a old.png": ".xlsx",
    "table R134a absent/new.csv": "cannot write",
    "diagram R134a old.csv": ".svg",
    "diagram R134a old.png --p-min 100bar": "lowest pressure",
    "diagram R134a old.png --p-max -1bar": "highest pressure",
    "diagram R134a old.png --p-min 5bar --p-max 5.0000001bar": "from 5.05 bar",
    "diagram R134a old.png --superheat 5K": "--evaporating",
    f"{CYCLE} --condensing 40C": "transcritical",
    f"{CYCLE} --condensing 90bar": "outlet",
    f"{CYCLE} --condensing 90bar --outlet 150C": "no heat",
    f"{CYCLE} --condensing -20C": "above the evaporating",
    f"{CYCLE} --condensing 20": "needs a unit",
    f"{CYCLE} --condensing 20C --efficiency 70": "efficiency",
    f"{CYCLE} --condensing 20C --efficiency nan": "efficiency",
    f"{CYCLE} --condensing 20C --superheat -5K": "superheat",
    f"{CYCLE} --condensing 20C --subcooling 2K --outlet 10C": "not both",
    "cycle R290 R999 --evaporating 0C --condensing 40C --output old.json": "R999",
    "cycle R290 --evaporating 0C --condensing 40C --capacity 5": "kW",
    "cycle R290 --evaporating 0C --condensing 40C --output old.png": ".xlsx",
    "cycle R290 --evaporating 0C --condensing 40C --internal-exchanger 50": "0 to 1",
    "cycle R744 --evaporating 0C --condensing best": "outlet",
    "cycle R290": "--evaporating",
    "diagram R290 old.png --gauge --p-min -2barg": "lowest pressure",
    "nothing": "nothing",
    "--nothing": "--nothing",
}
COMMANDS = main.list_commands(None)


def test_the_commands_are_those_of_the_manual():
    assert (
        " ".join(COMMANDS)
        == "certify compare cycle diagram export fluids generate points props report run table"
    )


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(name):
    result = CliRunner().invoke(main, [name, "--help"])
    assert result.exit_code == 0
    assert f"stdprops {name}" in result.stdout.partition("Example")[2]


def test_every_command_is_given_bad_input():
    assert set(COMMANDS) <= {line.split()[0] for line in BAD_INPUT}


@pytest.mark.parametrize("line", BAD_INPUT)
def test_bad_input_gives_one_line_and_touches_no_file(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = {f"old.{suffix}": "kept" for suffix in ("csv", "json", "html", "png")}
    for name, text in before.items():
        (tmp_path / name).write_text(text)
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (2, "")
    (message,) = result.stderr.splitlines()
    assert message.startswith("Error: ") and BAD_INPUT[line] in message
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == before


FULL_DISK = """
import io, sys
from stdprops.cli import main

class Full(io.RawIOBase):
    def writable(self):
        return True
    def write(self, data):
        raise OSError(28, "No space left on device")

sys.stdout = io.TextIOWrapper(io.BufferedWriter(Full()), encoding="utf-8")
main(["props", "R32", "T=5C", "Q=1"])
"""


def test_a_full_disk_behind_the_output_gives_one_line():
    done = subprocess.run([sys.executable, "-c", FULL_DISK], capture_output=True, text=True)
    (message,) = done.stderr.splitlines()
    assert done.returncode == 2 and "No space left" in message
