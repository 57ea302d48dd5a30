"""A certificate as one self-contained HTML page, made from the result object alone."""

import os
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from stdprops._support.files import write_atomically
from stdprops.conformance.results import Certificate

__all__ = ["render_html", "write_html"]


def page(package: str, template: str, filters: Mapping[str, Any], /, **names: Any) -> str:
    """From a template of `package`, which may include ``head.html.jinja`` for our style."""
    import jinja2

    def source(name: str) -> str:
        return files(package if name == template else __name__).joinpath(name).read_text("utf-8")

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(source),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(filters)
    # A file name that is not valid Unicode reaches Python as lone surrogates.
    text = environment.get_template(template).render(**names)
    return text.encode(errors="backslashreplace").decode()


def render_html(result: Certificate) -> str:
    """The page, with its styles and plots inside it."""
    from stdprops.conformance.reports.html import content, plots

    names = {"deviation_plot": plots.deviations, "map_plot": plots.maps, **content.NAMES}
    return page(__name__, "report.html.jinja", content.FILTERS, report=result, **names)


def write_html(result: Certificate, path: str | os.PathLike[str]) -> None:
    """Store the page. If that fails, a file already at `path` is left as it was."""
    write_atomically(path, render_html(result))
