"""C is compiled, Structured Text is run from blark's parse, and LibreOffice recalculates."""

import ctypes
import json
import shlex
import subprocess

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.formula.translate import Translator

from compat.generation.structured_text import Program
from stdprops.cli import main
from stdprops.conformance import Claim
from stdprops.conformance.clauses.between import between_nodes
from stdprops.conformance.clauses.values import judge_values
from stdprops.conformance.series import Region
from stdprops.generation.arithmetic import evaluate
from stdprops.generation.printers.c import print_c
from stdprops.generation.printers.structured_text import print_structured_text
from stdprops.generation.printers.workbook import FIRST_ROW, print_workbook
from stdprops.generation.verdict import Emulation, judge, judge_subject
from tests.generation.cases import EVERYTHING, generated, seeded_states, worst_share
from tests.test_manual import ROOT, blocks

STRICT = ["-Wall", "-Wextra", "-Wdouble-promotion", "-pedantic", "-Werror"]
CORTEX_M4 = ["-mcpu=cortex-m4", "-mthumb", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard", "-Os"]
PARTS = ("bubble", "dew", "subcooled", "superheated")  # in the order of Region
WITH_ALL_PROPERTIES = ("R32", "R134a", "R290", "R410A", "R448A", "R454B", "R717", "R744")


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def write_c(listing, folder):
    files = print_c(listing, "fit.c")
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return files, folder / "fit.c"


def flash(source):
    """The bytes of code and constants, with nothing in RAM and nothing called but math.h."""
    target = source.with_suffix(".o")
    run("arm-none-eabi-gcc", "-std=c99", *STRICT, *CORTEX_M4, "-c", source, "-o", target)
    text, data, bss = map(int, run("arm-none-eabi-size", target).split("\n")[1].split()[:3])
    assert data == bss == 0
    assert set(run("arm-none-eabi-nm", "-u", target).split()) <= {"U", "logf", "expf", "sqrtf"}
    return text


def compiled(listing, source):
    """Calls a function as `evaluate` does."""
    run(
        "cc",
        "-std=c99",
        *STRICT,
        "-O2",
        "-shared",
        "-fPIC",
        source,
        "-o",
        source.with_suffix(".so"),
        "-lm",
    )
    library = ctypes.CDLL(source.with_suffix(".so"))
    real = ctypes.c_double if listing.is_double else ctypes.c_float

    def compute(function, arguments, _):
        native = ctypes.CFUNCTYPE(real, *[real] * len(arguments))(
            (listing.identifier(function), library)
        )
        return np.array(list(map(native, *arguments)))

    return compute


@pytest.mark.parametrize("fluid", WITH_ALL_PROPERTIES)
def test_c_with_all_properties_is_certified_and_fits_a_cortex_m4(fluid, tmp_path):
    wanted, listing = generated(fluid, **EVERYTHING)
    files, source = write_c(listing, tmp_path)
    compute = compiled(listing, source)
    for function in listing.public:
        assert worst_share(wanted, function, compute) <= 1, function.name
        for odd in (np.nan, np.inf, -1e9):
            assert np.isnan(compute(function, [[odd]] * len(function.parameters), None))
    certificate = judge(wanted, listing, files)
    assert certificate and certificate.fluids[0].worst.ratio <= 0.5
    assert certificate.notes[0].startswith("The code itself was run")
    assert flash(source) <= 8000
    assert flash(write_c(generated(fluid)[1], tmp_path)[1]) <= 1000


@pytest.mark.parametrize("is_double", [False, True])
@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -x c++ -std=c++11"])
def test_c_is_clean_with_its_main(is_double, compiler, tmp_path):
    asked = {"properties": ("h", "s"), "units": "ip", "is_double": is_double}
    source = write_c(generated("R32[0.7]&R125[0.3]", **asked)[1], tmp_path)[1]
    run(*compiler.split(), *STRICT, "-O2", "-DSTDPROPS_MAIN", source, "-o", tmp_path / "fit", "-lm")
    lines = "T P 1e6 Q 1 {0}\r\nT Q 1 P 1e9 {0}\nA T 300 P 1e6 {0}\nT P 1e6 Q 1 R32\n"
    printed = subprocess.check_output(
        tmp_path / "fit", input=lines.format("R32[0.7]&R125[0.3]"), text=True
    )
    assert printed.split()[1:] == ["nan", "none", "none"]
    assert float(printed.split()[0]) == pytest.approx(280.4, abs=0.1)  # as R410A in Clause 5


def test_the_worked_job_of_the_manual_runs_as_printed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    script = "".join(blocks(ROOT / "docs/controller.md", "(?:sh|shell)")).replace("\\\n", "")
    for program, *arguments in map(shlex.split, script.splitlines()):
        if program == "stdprops":
            assert CliRunner().invoke(main, arguments).exit_code == 0, arguments
        else:
            run(program, *arguments)
    report = json.loads((tmp_path / "handover.json").read_text())
    assert (report["verdict"], report["subject"]["kind"]) == ("agrees", "command")
    too_wide = ["certify", "--command", "./r454b", "--fluid", "R454B", "--t-min", "-41C"]
    assert CliRunner().invoke(main, [*too_wide, "--t-max", "65C"]).exit_code == 1


def test_structured_text_is_parsed_run_in_32_bits_and_certified():
    wanted, listing = generated("R448A", units="eng", **EVERYTHING)
    program = Program(print_structured_text(listing, "fit.st")["fit.st"].decode("ascii"))

    def compute(function, arguments, _=None):
        value, is_out = program.call(listing.identifier(function), *arguments)
        assert value.dtype == np.float32
        assert (np.where(is_out, value, 0) == 0).all()
        return np.where(is_out, np.nan, value)

    class Plc(Emulation):
        value = staticmethod(compute)

    for function in listing.public:
        assert worst_share(wanted, function, compute) <= 1, function.name
        states = seeded_states(wanted, function.name, 200)[1]
        # Stretched, so that some leave the range.
        arguments = [unit.from_si(1.1 * states[unit.key]) for _, unit in function.parameters]
        emulated = evaluate(function, arguments, np.float32)
        assert np.isnan(emulated).any()
        np.testing.assert_array_equal(compute(function, arguments), emulated)
    assert judge_subject(wanted, Plc(listing)).verdict == "agrees"


def recalculated(listing, rows, folder):
    """Type `rows` into the workbook, fill its formulas down, and read what LibreOffice finds."""
    path = folder / "fit.xlsx"
    path.write_bytes(print_workbook(listing, path.name)[path.name])
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    formulas = sheet[FIRST_ROW][len(rows[0]) :]
    for row, inputs in enumerate(rows, FIRST_ROW):
        for column, value in enumerate(inputs, 1):
            sheet.cell(row, column).value = value
        for first in formulas:
            cell = sheet.cell(row, first.column)
            cell.value = Translator(first.value, first.coordinate).translate_formula(
                cell.coordinate
            )
    book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    run("soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", path)
    found = openpyxl.load_workbook(folder / "out" / path.name, data_only=True).worksheets[0]
    columns = found.iter_cols(min_row=FIRST_ROW - 1, values_only=True)
    return {heading.split()[0]: cells for heading, *cells in columns}


def test_a_workbook_is_recalculated_by_libreoffice_and_certified(tmp_path):
    wanted, listing = generated("R410A", units="eng", is_double=True, **EVERYTHING)
    depths = {"superheat_max": wanted.superheat_max, "subcooling_max": wanted.subcooling_max}
    claim = Claim("R410A", T_min=wanted.T_min, T_max=wanted.T_max, **depths)
    states = between_nodes("R410A", claim, 2.0, 10)
    given = {"p": states.P / 1e5, "T": states.T - 273.15}
    given |= {"h": np.linspace(400, 520, len(states)), "s": np.linspace(1.7, 2.2, len(states))}
    rows = np.column_stack(list(given.values())).tolist()
    found = recalculated(listing, [*rows, [10, None, None, None], ["ten", 20, 450, 1.9]], tmp_path)
    assert [found[name][-2] for name in ("superheat", "p_dew")] == [None, None]
    assert [found[name][-1] for name in ("t_dew", "superheat", "t_ph")] == ["#N/A"] * 3
    values = {}
    for function in listing.public:
        shown = np.array([np.nan if cell == "#N/A" else cell for cell in found[function.name][:-2]])
        emulated = evaluate(
            function, [given[each.name] for each in function.parameters], np.float64
        )
        np.testing.assert_allclose(shown, emulated, rtol=1e-9, atol=1e-9)
        values[function.name] = function.unit.to_si(shown)
    regions = [states.region == region for region in list(Region)[:4]]
    table = {
        key: np.select(regions, [values.get(f"{symbol}_{part}", np.nan) for part in PARTS])
        for key, symbol in {
            "P": "p",
            "Dmass": "rho",
            "Hmass": "h",
            "Smass": "s",
            "Cpmass": "cp",
        }.items()
    }
    result = judge_values("R410A", states, table)
    assert (result.verdict, result.total) == ("conforms", 4 * len(states) + (states.Q >= 0).sum())
    assert result.worst.ratio <= 0.5
    for point, line in zip(PARTS, regions[:2], strict=False):
        assert np.abs(values[f"t_{point}"] - states.T)[line].max() <= 0.01
