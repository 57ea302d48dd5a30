from pathlib import Path

from compat.handbook_errors import table


def test_the_manual_states_the_measured_errors():
    assert table() in (Path(__file__).parents[1] / "docs/handbook.md").read_text(encoding="utf-8")
