import math

import pytest
from openpyxl import load_workbook

from stdprops.errors import InputError
from stdprops.sheets.writing import write_table

HEADER, ROWS = ["name", "T [°C]"], [["=1+1", -1.5], ["#N/A", math.nan]]


def test_text_stays_text_in_a_workbook(tmp_path):
    write_table(tmp_path / "t.xlsx", HEADER, ROWS)
    sheet = load_workbook(tmp_path / "t.xlsx").active
    assert list(sheet.values)[1:] == [("=1+1", -1.5), ("#N/A", None)]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}


def test_text_stays_text_in_csv(tmp_path):
    write_table(tmp_path / "t.csv", HEADER, ROWS)
    assert (tmp_path / "t.csv").read_text("utf-8") == "\ufeffname,T [°C]\n'=1+1,-1.5\n#N/A,\n"


def test_an_unknown_format_leaves_the_file_alone(tmp_path):
    (path := tmp_path / "t.ods").write_text("kept")
    with pytest.raises(InputError, match=r"\.csv, \.tsv or \.xlsx"):
        write_table(path, HEADER, ROWS)
    assert path.read_text() == "kept"
