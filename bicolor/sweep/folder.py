"""A sweep's folder. Each finished task is one atomically written file, and the table is made from those."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path

import filelock

from bicolor.formats.files import check_writable, write_atomically
from bicolor.inputs import InputError

from .table import FORMAT, FORMATS, migrated, table_bytes
from .task import Row, Task

TABLE = "results.csv"


class Folder:
    def __init__(self, path: Path) -> None:
        self.table, self.records = path / TABLE, path / "tasks"
        check_writable(self.table)
        if self.table.exists() and not self.records.is_dir():
            raise InputError(
                f"{self.table} has no folder 'tasks' beside it, and would be lost. Choose another folder."
            )
        self.records.mkdir(exist_ok=True)
        check_writable(self.records / "task.json")
        for partial in (*path.glob(".*.partial"), *self.records.glob(".*.partial")):
            partial.unlink()
        self.rows = {file.stem: rows for file in sorted(self.records.glob("*.json")) if (rows := _load(file))}

    def __contains__(self, task: Task) -> bool:
        return task.key in self.rows

    def add(self, task: Task, rows: list[Row]) -> None:
        write_atomically(
            self.records / f"{task.key}.json", json.dumps({"format": FORMAT, "rows": rows}).encode()
        )
        self.rows[task.key] = rows

    def write_table(self) -> None:
        write_atomically(self.table, table_bytes(row for key in sorted(self.rows) for row in self.rows[key]))


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Folder]:
    """For one sweep at a time. The system drops the lock if the process is killed."""
    lock = filelock.FileLock(path / ".lock", blocking=False)
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except filelock.Timeout:
        raise InputError(f"Another sweep is running in {path}.") from None
    except OSError as error:
        raise InputError(f"Cannot write in {path}: {error.strerror}.") from None
    try:
        yield Folder(path)
    finally:
        lock.release()


def _load(file: Path) -> list[Row] | None:
    """None for a damaged record, whose task then runs again."""
    try:
        record = json.loads(file.read_bytes())
        version, rows = record["format"], record["rows"]
        usable = all(row["kind"] in ("landscape", "solve") for row in rows) if version in FORMATS else False
    except (ValueError, LookupError, TypeError):
        return None
    if version not in FORMATS:
        raise InputError(f"{file} has format {version}, and this bicolor reads formats 1 and {FORMAT}.")
    return [migrated(row, version) for row in rows] if usable else None
