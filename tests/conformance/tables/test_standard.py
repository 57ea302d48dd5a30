"""The tables printed in Clause 5, errata corrected, read as if they were a user's."""

import pytest

from stdprops import PropsSI
from stdprops.conformance import Outcome, Verdict
from stdprops.conformance.clauses import annex_a1
from stdprops.conformance.printed import read_table, saturation_rows, standard_fluids
from stdprops.conformance.tables import certify_table
from stdprops.conformance.tables.points import points_table
from stdprops.sheets.writing import write_table

HEADER = list(read_table("saturation")[0])


def printed_table(path, fluid):
    lines = [",".join(HEADER)]
    for row in (row for row in saturation_rows() if row.fluid == fluid):
        texts = {k: (v.erratum and v.erratum.corrected) or v.text for k, v in row.values.items()}
        values = [texts.get(column, "") for column in HEADER[4:]]
        lines.append(",".join([row.fluid, row.table, row.point, row.phase, *values]))
    path.write_text("\n".join(lines))
    return path


@pytest.mark.parametrize("fluid", standard_fluids())
def test_only_rounding_separates_the_printed_tables_from_the_equations(tmp_path, fluid):
    (result,) = certify_table(printed_table(tmp_path / "t.csv", fluid)).fluids
    assert [check for check in result.failures if not check.within_rounding] == []
    assert len(result.claim.properties) == 9
    assert result.claim.regions == ("saturated liquid", "saturated vapour")
    assert result.count(Outcome.PASSED) > 300
    if result.failures:
        assert any("own rounding" in note for note in result.notes)


def test_the_critical_row_is_judged(tmp_path):
    path = printed_table(tmp_path / "t.csv", "R12")
    assert certify_table(path).conforms
    path.write_text(path.read_text().replace("340.44,347.76", "340.44,349.76"))
    (result,) = certify_table(path).fluids
    assert result.verdict == Verdict.FAILS
    wrong = [(check.output, check.row) for check in result.failures if not check.within_rounding]
    assert wrong == [("Hmass", len(path.read_text().splitlines()))]


def test_the_critical_density_is_judged(tmp_path):
    path = printed_table(tmp_path / "t.csv", "R12")
    *rows, critical = path.read_text().splitlines()
    assert ",565.0" in critical
    path.write_text("\n".join([*rows, critical.replace(",565.0", ",566.7")]))
    (result,) = certify_table(path).fluids
    assert [(check.output, check.row) for check in result.failures] == [("Dmass", len(rows) + 1)]


@pytest.mark.parametrize(("factor", "verdict"), [(1, "conforms"), (1.003, "fails")])
def test_the_states_of_annex_d_do_not_vouch_for_other_rows(tmp_path, factor, verdict):
    points, keys = annex_a1.points("R134a"), ["T", "Dmolar", *annex_a1.OUTPUTS]
    states = [*zip(points.T, points.Dmolar, strict=True), (300.0, 100.0)]
    rows = [[PropsSI(key, "T", T, "Dmolar", D, "R134a") for key in keys] for T, D in states]
    rows[-1][2] *= factor
    write_table(tmp_path / "t.csv", points_table("R134a", "A.1")[0][1:], rows)
    assert certify_table(tmp_path / "t.csv", "R134a").verdict == verdict
