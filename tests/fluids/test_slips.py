import re
from pathlib import Path

import pytest

from stdprops import InputError, load_fluid

PROPANE = Path(__file__).parents[2] / "examples/plugin/stdprops_example/propane.toml"


@pytest.mark.parametrize("row", [1, 2, 3])
def test_a_coefficient_ten_times_too_large_is_blamed_on_its_file(row, tmp_path):
    head, terms = PROPANE.read_text("utf-8").split("[residual]")
    slip = list(re.finditer(r"\[\s*(-?[\d.]+)", terms))[row]
    terms = f"{terms[: slip.start(1)]}{10 * float(slip[1])}{terms[slip.end(1) :]}"
    (tmp_path / "slip.toml").write_text(f"{head}[residual]{terms}", "utf-8")
    with pytest.raises(InputError, match=r"slip\.toml"):
        load_fluid(tmp_path / "slip.toml")
