"""Rendering a page as one file that needs no network."""

import base64
from dataclasses import dataclass
from functools import cache
from math import isnan
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from scop.findings.words import percent
from scop.io.files import write_text


@dataclass(frozen=True)
class Picture:
    file: str
    title: str
    how_to_read: str
    data: str


def picture(axes: Any, folder: Path, name: str, title: str, how_to_read: str) -> Picture:
    """Save the figure as SVG, and carry a copy for the page."""
    from scop.report.figures.drawing import as_svg  # a page without figures need not wait for Matplotlib

    svg, file = as_svg(axes.figure), f"figures/scop-{name}.svg"
    write_text(folder / file, svg)
    return Picture(file, title, how_to_read, "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode())


def number(value: float | None, digits: int = 0) -> str:
    return "–" if value is None or isnan(value) else f"{value:,.{digits}f}"


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("scop.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["number"] = number
    templates.filters["percent"] = percent
    return templates


def render(template: str, path: Path, **values: Any) -> None:
    write_text(path, _templates().get_template(template).render(values))
