"""Files as people save them. The values are those printed for R744 in Table 4."""

import hashlib
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from stdprops.conformance import Verdict
from stdprops.conformance.tables import certify_table
from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.numbers import NumberReader, last_digit

CLEAN = """fluid,phase,T [°C],p [MPa],rho [kg/m³],h [kJ/kg]
R744,liquid,-55.00,0.5540,1172.9,83.09
R744,vapour,-55.00,0.5540,14.673,430.99
R744,liquid,-50.00,0.6823,1154.6,92.94
R744,vapour,-50.00,0.6823,17.925,432.68
R744,liquid,-45.00,0.8318,1135.8,102.87
R744,vapour,-45.00,0.8318,21.717,434.13
"""
HEADER, BODY = CLEAN.split("\n", 1)
UNITS_ROW = "fluid,phase,T,p,rho,h\n,,°C,MPa,kg/m3,kJ/kg\n"
SIDE_BY_SIDE = """-55,0.5540,1172.9,14.673,83.09,430.99
-50,0.6823,1154.6,17.925,92.94,432.68
-45,0.8318,1135.8,21.717,102.87,434.13
"""
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be")},
    **{name: CLEAN.encode(name) for name in ("cp1252", "cp850")},
    "mac": CLEAN.replace("³", "3").replace("\n", "\r").encode("mac_roman"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode(),
    "title": f"Temperature and pressure, rev. 2\n\n{CLEAN}\n,,,\nSource: our fit\n".encode(),
    "units row": (UNITS_ROW + BODY).encode(),
    "dashes for units": f"{HEADER}\n-,-,-,-,-,-\n{BODY}".encode(),
    "true minus": CLEAN.replace("-", "\N{MINUS SIGN}").encode(),
    "stray byte": b"Caf\xe9\n" + CLEAN.encode(),
    "full width": CLEAN.replace("14.673", "\uff11\uff14\uff0e673").encode(),
    "aligned": CLEAN.replace(",", "   ").encode(),
    "upper": CLEAN.upper().encode(),
    "lower": CLEAN.lower().encode(),
    "padded": CLEAN.replace(",", " , ").replace("\n", ",\n\n").encode(),
    "thousands": CLEAN.replace("1172.9", '"1,172.9"').replace("1154.6", "1 154.6").encode(),
    "printed once": CLEAN.replace("R744,vapour,-50.00,0.6823", ",vapour,,").encode(),
    "header repeated": CLEAN.replace("R744,liquid,-45", f"{HEADER}\nR744,liquid,-45").encode(),
    "suffixes": (
        "t (C),p (MPa),rho' (kg/m3),rho'' (kg/m3),hf (kJ/kg),h_g (kJ/kg)\n" + SIDE_BY_SIDE
    ).encode(),
    "spanning headings": (
        'Temp.,Pressure,"Density, kg/m3",,"Enthalpy, kJ/kg",\n°C,MPa,Liquid,Vapor,Liquid,Vapor\n'
        + SIDE_BY_SIDE
    ).encode(),
}


def certified(folder, content, **options):
    path = folder / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return certify_table(path, **options)


@pytest.mark.parametrize("form", SAVED)
def test_the_form_of_a_file_changes_no_value(tmp_path, form):
    certificate = certified(tmp_path, SAVED[form], fluid="CO2")
    (result,) = certificate.fluids
    assert (result.verdict, result.total) == (Verdict.CONFORMS, 18)
    densities = sorted(check.actual for check in result.checks if check.output == "Dmass")
    assert densities == pytest.approx([14.673, 17.925, 21.717, 1135.8, 1154.6, 1172.9])
    assert certificate.subject.sha256 == hashlib.sha256(SAVED[form]).hexdigest()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("p [MPa]", "p", r"row 1, column 4 \('p'\): no unit\n.*\n.*\"p=p \[MPa\]"),
        ("p [MPa]", "p [psiag]", r"row 1, column 4 .*both as absolute and as gauge"),
        ("p [MPa]", "p [kg]", r"row 1, column 4 .*no unit of P; use"),
        ("h [kJ/kg]", "d [kg/m3]", r"row 1, column 6 .*same as column 5"),
        ("1154.6", '"1,154"', r"row 4, column 5 .*may mean 1154 or 1.154; use one"),
        ("1154.6", "1154,6", r"row 4, column 7: .*no heading"),
        ("1154.6", "about 1154", r"row 4, column 5 .*not a number; write"),
        ("R744,liquid,-50", "R290,liquid,-50", r"row 4, column 1 .*'R290' is no fluid"),
        ("liquid,-50", "solid,-50", r"row 4, column 2 .*'solid' is no phase"),
        ("liquid,-50.00,0.6823", "liquid,,", r"row 4, column T: no value"),
        ("fluid,", "note,", "no fluid column"),
        ("phase,", "note,", "liquid or vapour; say which"),
        (BODY, "", "no rows of values"),
        (CLEAN, "", "no header"),
    ],
)
def test_what_is_ambiguous_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        certified(tmp_path, CLEAN.replace(old, new))


def test_every_row_that_is_not_judged_is_reported(tmp_path):
    text = f"Title\n{CLEAN}R290,liquid,0,1,1,1\nR744,liquid,-90,0.1,1300,10\n"
    certificate = certified(tmp_path, text, fluid="R744")
    assert [note.rpartition(": ")[2] for note in certificate.notes] == ["row 1."]
    assert [(u.reason, u.where) for u in certificate.unjudged] == [("of other fluids", "row 9")]
    (outside,) = certificate.fluids[0].unjudged
    assert (outside.reason, outside.where) == ("outside the standard's range", "row 10")


def test_an_empty_cell_leaves_the_result_incomplete(tmp_path):
    (result,) = certified(tmp_path, CLEAN.replace("434.13", "#N/A")).fluids
    assert result.verdict == Verdict.INCOMPLETE
    assert [gap.description for gap in result.gaps] == ["no enthalpy in row 7"]
    (result,) = certified(tmp_path, CLEAN.replace("liquid,-55.00", "liquid,")).fluids
    assert [gap.description for gap in result.gaps] == ["no temperature in row 2"]


def workbook(path):
    book = Workbook()
    book.active.append(["About this table"])
    sheet = book.create_sheet("values")
    for line in CLEAN.splitlines():
        cells = line.split(",")
        sheet.append([None, *(float(cell) if "." in cell else cell for cell in cells)])
    book.save(path)
    return path


def test_a_workbook_is_read_and_its_other_sheets_are_reported(tmp_path):
    certificate = certify_table(workbook(tmp_path / "t.xlsx"))
    assert certificate.conforms and certificate.fluids[0].total == 18
    assert "sheet 'Sheet'" in certificate.unjudged[0].where


@pytest.mark.parametrize(
    ("limit", "message"),
    [("MAX_FILE_BYTES", "is over"), ("MAX_UNPACKED_BYTES", "unpacks to"), ("MAX_ROWS", "5 rows")],
)
def test_a_workbook_past_a_limit_is_refused(tmp_path, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match=message):
        certify_table(workbook(tmp_path / "t.xlsx"))


def test_bad_files_are_refused(tmp_path):
    with pytest.raises(InputError, match="more than 2000000 rows"):
        certified(tmp_path, "x\n" * 2_000_001)
    with pytest.raises(InputError, match="a line has more than"):
        certified(tmp_path, "," * 200_000)
    with pytest.raises(InputError, match="no such file"):
        certify_table(tmp_path / "absent.csv")
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w") as archive:
        archive.writestr("a.txt", "a")
    with pytest.raises(InputError, match="no readable workbook"):
        certify_table(tmp_path / "t.xlsx")


@settings(derandomize=True, max_examples=50)
@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=9), st.sampled_from(".,"))
def test_numbers_are_read_exactly_with_either_decimal_mark(values, mark):
    cells = [repr(value).replace(".", mark) for value in values]
    assert NumberReader().read(cells, str).tolist() == values


def test_dropped_zeros_do_not_coarsen_the_rounding():
    steps = last_digit(np.array([0.476, 13.761, 200, 188.05, 176.52, 1460.6, 1444.9, 1400]))
    assert steps == pytest.approx([1e-3, 1e-3, 0.01, 0.01, 0.01, 0.1, 0.1, 0.1])
