"""This module fills in a page's template."""

from pathlib import Path
from typing import Any

import jinja2

from sim.files.output import write_text


def write_page(template: Path, output: Path, **values: Any) -> None:
    """Write a page from a Jinja template. Every value is escaped, so that a user's text stays text."""
    loader = jinja2.FileSystemLoader([template.parent, Path(__file__).parent])
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    pages.filters["figure"] = lambda value, decimals=1: "–" if value is None else f"{value:,.{decimals}f}"
    write_text(output, pages.get_template(template.name).render(**values))
