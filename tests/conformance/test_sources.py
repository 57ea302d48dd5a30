import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

from stdprops.backends.boychuk import BoychukBackend
from stdprops.cli.certify import certify, report
from stdprops.conformance.sources import check_source


@pytest.mark.parametrize(("name", "cells"), [("GOST", 1995), ("boychuk", 4713)])
def test_every_form_of_the_report_disclaims_iso(name, cells, tmp_path):
    stored, page = tmp_path / "r.json", tmp_path / "r.html"
    run = CliRunner().invoke(certify, ["--backend", name, "--json", stored, "--html", page])
    assert run.exit_code == 0, run.output
    assert f"{cells}/{cells} cells" in run.output
    assert json.loads(stored.read_text())["reproduces"]
    assert CliRunner().invoke(report, [str(stored)]).output == run.output
    for text in (run.output, stored.read_text(), page.read_text()):
        assert "not ISO 17584 conformance" in text


@pytest.mark.parametrize("factor", [1.001, float("nan")])
def test_a_wrong_backend_fails(factor):
    class Wrong(BoychukBackend):
        def evaluate(self, request):
            right = super().evaluate(request)
            return replace(right, values={k: v * factor for k, v in right.values.items()})

    result = check_source(Wrong(), "BOYCHUK")
    assert not result.reproduces
    assert all(group.misses for group in result.groups)
    assert "does not reproduce" in result.as_html()
