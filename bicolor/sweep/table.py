"""A sweep's tidy table: one row for each point of Σ(s), and one for each search."""

import csv
import io
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, get_args

from bicolor.ensemble import FAMILIES
from bicolor.formats.limits import Limits
from bicolor.formats.tables import csv_bytes, from_text
from bicolor.formats.text import decode
from bicolor.inputs import InputError
from bicolor.labels import shown
from bicolor.landscape.point import Status

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 2
FORMATS = (1, FORMAT)  # those that are read

SETTINGS: dict[str, type] = {
    "kind": str,
    "ensemble": str,
    "K": int,
    "L": float,
    "N": int,
    "method": str,
    "population": int,
    "algorithm": str,
    "code": str,  # the digest of a user's algorithm; a table has this column only if it has such a row
    "time_limit": float,
    "m": float,
    "seed": int,
}
RESULTS: dict[str, type] = {
    "s": float,
    "sigma": float,
    "frozen": float,
    "s_error": float,
    "sigma_error": float,
    "status": str,
    "solved": bool,
    "violated": int,
    "sweeps": float,
    "s_star": float,
    "frozen_variables": int,
    "failure": str,
    "seconds": float,
}
COLUMNS = SETTINGS | RESULTS | {"format": int}

_DTYPES = {str: "str", int: "Int64", float: "float64", bool: "boolean"}
_REQUIRED = ("kind", "K", "L", "format")
_WORDS = {"kind": ("landscape", "solve"), "ensemble": tuple(FAMILIES), "status": ("", *get_args(Status))}
_LIMITS = Limits(2_000_000)


def migrated(row: dict[str, Any], version: int) -> dict[str, Any]:
    """A row as the present format has it. Format 1 knew the regular ensemble only."""
    return row | {"ensemble": "regular"} if version == 1 else row


def table_bytes(rows: Iterable[dict[str, Any]]) -> bytes:
    """Sorted by settings, so the order in which tasks finish leaves no trace. Equal settings give one row."""
    named = ({"ensemble": "regular"} | row for row in rows)
    unique = {tuple((name in row, row.get(name)) for name in SETTINGS): row for row in named}
    ordered = [unique[key] | {"format": FORMAT} for key in sorted(unique)]
    return csv_bytes(_used({name: [row.get(name) for row in ordered] for name in COLUMNS}))


def _used(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    return {name: column for name, column in columns.items() if name != "code" or any(column)}


def read_table(data: bytes) -> "pd.DataFrame":
    """A sweep's table with typed columns, also after a spreadsheet has saved it or added columns."""
    import pandas as pd

    try:
        columns = _used(_columns(decode(data, _LIMITS)[0]))
    except (InputError, csv.Error) as error:
        raise InputError(f"The sweep's table cannot be read: {error}") from None
    kinds = COLUMNS | ({"L": int} if all(L.is_integer() for L in columns["L"]) else {})
    return pd.DataFrame(
        {name: pd.Series(cells, dtype=_DTYPES[kinds[name]]) for name, cells in columns.items()}
    )


def _columns(text: str) -> dict[str, list[Any]]:
    separator = max(",;\t", key=text[:2000].count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows = filter(any, ([cell.strip() for cell in row] for row in reader))
    header = next((row for row in rows if {"kind", "format"} <= set(row)), None)
    if header is None:
        raise InputError(
            "no header names the columns 'kind' and 'format'. Open a results.csv of bicolor sweep."
        )
    columns: dict[str, list[Any]] = {name: [] for name in COLUMNS}
    for row in rows:
        cells = dict(zip(header, row, strict=False))
        if (version := cells.get("format", "")).isdecimal() and version not in map(str, FORMATS):
            raise InputError(
                f"line {reader.line_num} has format {version}, and this bicolor reads formats 1 and {FORMAT}."
            )
        if any(row[len(header) :]):
            raise InputError(f"line {reader.line_num} has more cells than the header.")
        if version in ("1", "1.0"):
            cells = migrated(cells, 1)
        for name, column in columns.items():
            if name not in (*header, *cells, "code"):
                raise InputError(f"the column {name!r} is missing.")
            try:
                column.append(_value(name, cells.get(name, ""), separator))
                if name == "L":
                    FAMILIES[cells["ensemble"]].degree.check(column[-1])
            except (ValueError, KeyError):
                raise InputError(
                    f"line {reader.line_num} has {shown(cells.get(name, ''))} in the column {name!r}."
                ) from None
    return columns


def _value(name: str, cell: str, separator: str) -> Any:
    kind = COLUMNS[name]
    if name in _WORDS and cell not in _WORDS[name]:
        raise ValueError
    if not cell and name not in _REQUIRED:
        return None
    if kind is str:
        return from_text(cell)
    if kind is bool:
        return {"true": True, "false": False}[cell.lower()]
    cell = cell.replace("\u2212", "-")
    # Spreadsheets that separate cells with semicolons write decimal commas.
    number = float(cell.replace(",", ".") if separator == ";" and kind is float else cell)
    if kind is int and not (math.isfinite(number) and number.is_integer() and abs(number) < 2**53):
        raise ValueError
    return kind(number)
