"""A sweep's folder. Each finished task is one atomically written file, and the table is made from those."""

import contextlib
import json
import warnings
from collections.abc import Iterator
from pathlib import Path

import filelock

from bicolor.formats import InputWarning
from bicolor.formats.files import UNSUPPORTED, HeldOpenError, check_writable, write_atomically
from bicolor.inputs import InputError

from .table import FORMAT, FORMATS, migrated, table_bytes
from .task import Row, Task

TABLE = "results.csv"
_SPARE = "results-newer.csv"  # stands in while another program holds the table open


def newest_table(path: Path) -> Path:
    """The file that holds all of a folder's rows."""
    files = [file for file in (path / TABLE, path / _SPARE) if file.is_file()] or [path / TABLE]
    return max(files, key=lambda file: file.read_bytes().count(b"\n")) if len(files) > 1 else files[0]


class Folder:
    def __init__(self, path: Path) -> None:
        self.table, self.records = path / TABLE, path / "tasks"
        self.warning = ""  # why the table is out of date
        check_writable(self.table)
        if self.table.exists() and not self.records.is_dir():
            raise InputError(
                f"{self.table} has no folder 'tasks' beside it, and would be lost. Choose another folder."
            )
        self.records.mkdir(exist_ok=True)
        check_writable(self.records / "task.json")
        self.rows = {file.stem: rows for file in sorted(self.records.glob("*.json")) if (rows := _load(file))}

    def __contains__(self, task: Task) -> bool:
        return task.key in self.rows

    def add(self, task: Task, rows: list[Row]) -> None:
        write_atomically(
            self.records / f"{task.key}.json", json.dumps({"format": FORMAT, "rows": rows}).encode()
        )
        self.rows[task.key] = rows

    def write_table(self) -> None:
        """A table that a spreadsheet holds open stops nothing: the rows go to a spare file meanwhile."""
        data = table_bytes(row for key in sorted(self.rows) for row in self.rows[key])
        spare = self.table.with_name(_SPARE)
        try:
            write_atomically(self.table, data)
        except HeldOpenError:
            self.warning = f"another program holds {self.table} open, so the table is in {spare}."
            try:
                write_atomically(spare, data)
            except HeldOpenError:
                self.warning = (
                    f"another program holds {self.table} and {spare} open. Close them, and run again."
                )
        else:
            self.warning = ""
            with contextlib.suppress(OSError):
                spare.unlink()


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Folder]:
    """For one sweep at a time. The system drops the lock if the process is killed."""
    with contextlib.ExitStack() as held:
        try:
            path.mkdir(parents=True, exist_ok=True)
            held.enter_context(filelock.FileLock(path / ".lock", blocking=False))
        except filelock.Timeout:
            raise InputError(f"Another sweep is running in {path}.") from None
        except (OSError, NotImplementedError) as error:
            if isinstance(error, OSError) and error.errno not in UNSUPPORTED:
                raise InputError(f"Cannot write in {path}: {error.strerror}.") from None
            warnings.warn(
                f"{path} is on a disk with no locks. Run one sweep there at a time.", InputWarning, 1
            )
        else:
            for partial in (*path.glob(".*.partial"), *path.glob("tasks/.*.partial")):
                with contextlib.suppress(OSError):
                    partial.unlink()
        yield (folder := Folder(path))
    if folder.warning:
        warnings.warn(folder.warning, InputWarning, 1)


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
