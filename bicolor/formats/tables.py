"""CSV in which a user's text stays text in a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

# Text that is already behind apostrophes gets one more, so that the step can be undone.
_FORMULA = re.compile(r"'*(?:\s*[-=+@]|[\t\r])")
_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?")


def csv_bytes(columns: Mapping[str, Iterable[Any]], separator: str = ",") -> bytes:
    """Columns of equal length, as UTF-8. Numbers keep every digit; None and NaN are empty cells."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator)
    writer.writerow(map(as_text, columns))
    writer.writerows(zip(*(map(_cell, column) for column in columns.values()), strict=True))
    text = out.getvalue()
    # Without a byte-order mark Excel assumes a legacy code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def as_text(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would run it as a formula."""
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def from_text(cell: str) -> str:
    """The inverse of ``as_text``."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _cell(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, int | float):
        return None if isinstance(value, float) and math.isnan(value) else value
    return as_text(str(value))
