"""Small tables for a result's ``_repr_html_``. All text is escaped, since labels come from users' files."""

import html
import itertools
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

_ROWS, _WIDTH = 12, 200  # rows of a table, and characters of a cell


def facts_html(title: str, facts: Mapping[str, Any]) -> str:
    """A row for each name and its value. A value of None is left out."""
    rows = (_cell(name, "th") + _cell(value) for name, value in facts.items() if value is not None)
    return _table(title, rows)


def table_html(title: str, columns: Sequence[str], rows: Iterable[Iterable[Any]], total: int = 0) -> str:
    """The first few rows. ``total`` is the number of all of them, if ``rows`` has no length."""
    total = len(rows) if isinstance(rows, Sequence) else total
    lines = ["".join(map(_cell, row)) for row in itertools.islice(rows, _ROWS)]
    if total > len(lines):
        lines.append(f'<td colspan="{len(columns)}">… and {total - len(lines)} more</td>')
    return _table(title, ["".join(_cell(column, "th") for column in columns), *lines])


def _table(title: str, rows: Iterable[str]) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    # These classes keep Jupyter from typesetting what lies between two dollar signs.
    return (
        f'<div class="mathjax_ignore tex2jax_ignore"><b>{html.escape(title)}</b>'
        f'<table style="margin: 0.3em 0; table-layout: auto">{body}</table></div>'
    )


def _cell(value: Any, tag: str = "td") -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        text = "–"
    elif isinstance(value, bool):
        text = "yes" if value else "no"
    elif isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        text = f"{float(value):.5g}"
    else:
        text = str(value)
    text = text if len(text) <= _WIDTH else text[:_WIDTH] + "…"
    return f'<{tag} style="text-align: left">{html.escape(text)}</{tag}>'
