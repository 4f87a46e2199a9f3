"""HTML pages that stand alone: no script, and no request to the network. Everything is escaped."""

import base64
import functools
from typing import Any

import jinja2

import crosscheck


@functools.cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("crosscheck.report")
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.globals["version"] = crosscheck.__version__
    environment.filters["svg_uri"] = lambda image: "data:image/svg+xml;base64," + base64.b64encode(image).decode()
    return environment


def page(template: str, **values: Any) -> str:
    """Fill in one of the templates."""
    return _templates().get_template(template).render(**values)
