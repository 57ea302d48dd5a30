import pytest

from stdprops.conformance import Claim
from stdprops.conformance.claim_file import MAX_BYTES, read_claim
from stdprops.errors import InputError

TEXT = """format = 1
fluids = ["r-134a", "NH3"]
properties = ["p", "Density", "H"]
regions = ["saturated"]
T_min = "-40 °C"
p_max = "25 bar"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_claim_is_read_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "claim.toml"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    sides = ["saturated liquid", "saturated vapour"]
    assert read_claim(path) == Claim(
        ["R134a", "R717"], ["P", "Dmass", "Hmass"], T_min=233.15, p_max=2.5e6, regions=sides
    )


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("format = 1", "", "format = 2"),
        ("format = 1", "format = 3", "found 3"),
        ("format = 1", "format = 2\nproduct = 7", "the product is text"),
        ("T_min", "Tmin", "nearest is 'T_min'"),
        ('"-40 °C"', "233.15", "a number and a unit"),
        ("25 bar", "1,234 kPa", "a number and a unit"),
        ("25 bar", "25 kg", "p_max"),
        ("-40 °C", "-400 °C", "at least 0"),
        ('"NH3"', "717", "named by text"),
        ('["saturated"]', "[]", "no regions"),
        ("fluids =", "fluids", "line 2"),
        pytest.param("\n", " " * MAX_BYTES, "larger than the limit", id="huge"),
    ],
)
def test_a_bad_claim_is_explained(tmp_path, right, wrong, words):
    path = tmp_path / "claim.toml"
    path.write_text(TEXT.replace(right, wrong), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        read_claim(path)
