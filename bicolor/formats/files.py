"""The disk: bounded reads, and writes that happen whole or not at all."""

import contextlib
import os
import secrets
import shutil
import tempfile
from pathlib import Path

from bicolor.inputs import InputError

from .limits import Limits

StrPath = str | os.PathLike[str]


def read_bytes(path: StrPath, limits: Limits) -> bytes:
    try:
        with Path(path).open("rb") as file:
            limits.check_size(os.fstat(file.fileno()).st_size)
            # A pipe has no size, so count what arrives as well.
            chunks, size = [], 0
            while chunk := file.read(2**24):
                limits.check_size(size := size + len(chunk))
                chunks.append(chunk)
            return b"".join(chunks)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def check_writable(path: StrPath) -> None:
    """Fail now, before a long computation, if its result could not be written here."""
    try:
        if Path(path).is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if Path(path).exists() and not os.access(path, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only.")
        if not _is_stream(path):
            tempfile.TemporaryFile(dir=Path(os.path.realpath(path)).parent).close()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def write_atomically(path: StrPath, data: bytes) -> None:
    """Whatever interrupts it, the path holds either what it held before or all of the data."""
    check_writable(path)
    try:
        if _is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _replace(target: Path, data: bytes) -> None:
    partial = target.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _is_stream(path: StrPath) -> bool:
    """A pipe or a device, which must be written to and never replaced."""
    return Path(path).exists() and not Path(path).is_file()
