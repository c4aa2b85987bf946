"""Templates, filled with everything escaped."""

from __future__ import annotations

from typing import Any

import jinja2

from headwater._core.text import printable


def render(template: str, /, **values: Any) -> str:
    """Fill a template of this package. Its `printable` filter spells out control characters."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("headwater", "report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["printable"] = printable
    return environment.get_template(template).render(values)
