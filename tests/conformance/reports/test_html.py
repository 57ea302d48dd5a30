"""What the HTML report says and draws. tests/browser/ opens it in a browser."""

import base64
import io
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from PIL import Image

from stdprops import PropsSI, certify
from stdprops.conformance import load_report
from stdprops.conformance.clauses.values import judge_values
from stdprops.conformance.reports.html import render_html, write_html
from stdprops.conformance.results import Certificate, FluidResult, Gap
from stdprops.conformance.series import States
from stdprops.subjects.identity import Subject
from tests.fakes import Altered

TABLE = Subject("table.csv", "", "", kind="table", sha256="ab" * 32)


class Page(HTMLParser):
    def __init__(self, certificate):
        super().__init__()
        self.tags, self.images, self.raw_text = [], [], ""
        self.source = render_html(certificate)
        self.feed(self.source[self.source.index("<body>") :])
        self.text = " ".join(self.raw_text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, [name for name, _ in attributes]))
        if tag == "img":
            self.images.append(dict(attributes)["src"].removeprefix("data:image/png;base64,"))

    def handle_data(self, data):
        self.raw_text += data

    def red_pixels(self):
        """In each plot, below its legend."""
        files = (io.BytesIO(base64.b64decode(image)) for image in self.images)
        plots = [np.asarray(Image.open(file).convert("RGB"))[45:] for file in files]
        return [int(((p[..., 0] > 170) & (p[..., 1:] < 90).all(axis=-1)).sum()) for p in plots]


def densities(size, last_factor):
    T = np.linspace(300, 400, size)
    rho = PropsSI("D", "T", T, "P", 1e5, "R134a")
    rho[-1] *= last_factor
    states = States.given(T=T, P=1e5, row=np.arange(size) + 2)
    return Certificate.issue(TABLE, [judge_values("R134a", states, {"Dmass": rho})])


def test_a_pass_is_declared_with_its_circumstances():
    certificate = certify("ISO17584", "R717")
    page = Page(certificate)
    assert page.text.startswith("Conforms ISO17584")
    assert "self-declaration, not an ISO certificate" in page.text
    assert "printed as 0.9845764e2 (misprint), and read as 0.9645764e2" in page.text
    for name, value in (*certificate.software, *certificate.checksums):
        assert name in page.text and value in page.text
    assert page.red_pixels() == [0, 0]


def test_one_failure_among_many_rows_is_listed_and_drawn():
    page = Page(densities(100_000, 1.004))
    assert page.text.startswith("Does not conform table.csv")
    assert "400 K, 0.1 MPa" in page.text and "(row 100001)" in page.text
    assert "99,999" in page.text and TABLE.sha256 in page.text
    assert min(page.red_pixels()) > 0
    assert len(page.source) < 100_000


def test_a_narrow_failure_does_not_read_as_one_tolerance():
    assert "1.01" in Page(densities(3, 1.002001)).text


@pytest.mark.parametrize("factor", [0, -1, 1e300])
def test_absurd_values_are_drawn(factor):
    assert min(Page(densities(1, factor)).red_pixels()) > 0


def test_a_stored_report_gives_the_same_page(tmp_path):
    certificate = certify("CoolProp", "R717", "A.2")
    certificate.write_json(tmp_path / "report.json")
    write_html(load_report(tmp_path / "report.json"), tmp_path / "report.html")
    page = Page(certificate)
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == page.source
    assert "another reference state" in page.text


def test_refusals_and_missing_fluids_are_explained():
    def alter(request, values):
        raise ValueError("<no licence>")

    page = Page(certify(Altered(alter, only=["R32"]), ["R32", "R22"], "A.1"))
    assert page.text.startswith("Incomplete")
    assert "<no licence>" in page.text and "has no R22" in page.text


def test_a_comparison_with_another_standard_declares_nothing():
    page = Page(replace(densities(3, 1), standard="GOST R 8.1032", iso_conformance=False))
    assert page.text.startswith("Agrees")
    assert "not a declaration of conformance" in page.text
    assert "self-declaration" not in page.text


def labelled(text):
    result = FluidResult(text, text, (), text, gaps=(Gap(text),), notes=(text,))
    return Certificate.issue(Subject(text, text, text, sha256=text), [result], notes=[text])


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.text("<>&\"'/${}%b ", min_size=1))
@example("</title><script>alert(1)</script>{{ 7 * 7 }}")
def test_text_stays_text(text):
    page = Page(labelled(text))
    assert page.tags == Page(labelled("plain")).tags
    assert page.raw_text.count(text) >= 9


def test_a_file_name_that_is_not_unicode(tmp_path):
    write_html(labelled("caf\udce9.csv"), tmp_path / "report.html")
    assert "caf\\udce9.csv" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_label_in_a_plot_is_not_read_as_mathematics():
    certificate = densities(3, 1)
    (result,) = certificate.fluids
    series = replace(result.series[0], output=r"$\frac{$")
    page = Page(replace(certificate, fluids=(replace(result, series=(series,)),)))
    assert len(page.images) == 2
