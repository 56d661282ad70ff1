"""Results go to standard output; progress and notes go to standard error."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

Snapshot = TypeVar("Snapshot")


def print_json(result: dict[str, Any]) -> None:
    click.echo(json.dumps(_strict(result), allow_nan=False))


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_table(header: Sequence[str] | None, rows: Iterable[Sequence[Any]]) -> None:
    table = Table(*(header or ()), show_header=header is not None, box=box.SIMPLE_HEAD, show_edge=False)
    for row in rows:
        table.add_row(*(Text(_shown(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def _shown(value: Any) -> str:
    if _strict(value) is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def report(result: dict[str, Any], as_json: bool) -> None:
    """One JSON object, or a table of the values that fit on a line."""
    if as_json:
        print_json(result)
    else:
        print_table(None, (row for row in result.items() if not isinstance(row[1], dict | list)))


def note(message: str) -> None:
    click.echo(f"Note: {message}", err=True)


def follow(snapshots: Iterable[Snapshot], describe: Callable[[Snapshot], str]) -> Snapshot:
    """The last snapshot, with a line of progress meanwhile if standard error is a terminal."""
    if not sys.stderr.isatty():
        for snapshot in snapshots:  # noqa: B007
            pass
        return snapshot
    with Console(stderr=True).status("starting (the first run compiles)") as status:
        for snapshot in snapshots:
            status.update(Text(describe(snapshot)))
    return snapshot
