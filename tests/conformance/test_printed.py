from collections import Counter

import pytest

from stdprops.conformance import printed
from stdprops.conformance.printed import Erratum, PrintedValue


@pytest.mark.parametrize(
    ("cell", "value", "tolerance"),
    [
        (PrintedValue("0.1995442e-3"), 1.995442e-4, 1e-10),
        (PrintedValue("6984.40"), 6984.4, 0.01),
        (PrintedValue("-2.6039", Erratum("rounding", "-2.6039", None)), -2.6039, 3e-4),
        (PrintedValue("1429.3e-3", Erratum("misprint", "1429.3e-3", "1429.3")), 1429.3, 0.1),
    ],
)
def test_the_tolerance_follows_the_printed_digits(cell, value, tolerance):
    assert cell.value == value
    assert cell.tolerance == pytest.approx(tolerance, rel=1e-12, abs=0)


def test_the_tables_are_whole():
    assert len(printed.verification_rows()) == 88
    points = Counter(row.point == "critical" for row in printed.saturation_rows())
    assert points == {False: 1240, True: 14}
    assert tuple(printed.caloric_tolerances()) == printed.standard_fluids()
    assert printed.caloric_tolerances()["R717"]["h_kJ_kg"] == 2.74


def test_every_erratum_finds_its_cell():
    rows = printed.verification_rows() + printed.saturation_rows()
    cells = [cell for row in rows for cell in row.values.values() if cell.erratum]
    assert all(cell.text == cell.erratum.printed for cell in cells)
    listed = printed.read_table("errata")
    assert len(cells) == sum(2 if row["phase"] == "both" else 1 for row in listed)


def test_each_blend_of_table_e1_adds_up():
    totals = Counter()
    for row in printed.read_table("composition_tolerances"):
        totals[row["blend"]] += int(row["mass_percent"])
    assert totals == {row["blend"]: 100 for row in printed.read_table("composition_effects")}
