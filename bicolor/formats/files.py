"""The disk: bounded reads, and writes that happen whole or not at all."""

import contextlib
import errno
import io
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from bicolor.inputs import InputError

from .limits import Limits

StrPath = str | os.PathLike[str]
UNSUPPORTED = (errno.EINVAL, errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)  # by some disks


class HeldOpenError(InputError):
    """Windows lets nobody replace a file that a program, such as a spreadsheet, holds open."""


def is_file(value: object) -> bool:
    """Whether it is a path or an open file."""
    return isinstance(value, str | os.PathLike) or hasattr(value, "read")


def name_of(file: StrPath | IO[Any]) -> str:
    if not is_file(file):
        raise InputError(f"A path or an open file is needed, and this is of type {type(file).__name__}.")
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return Path(name).name if name and isinstance(name, str | os.PathLike) else "<file>"


@contextlib.contextmanager
def opened(file: StrPath | IO[Any], limits: Limits) -> Iterator[IO[bytes]]:
    """A path or an open file, as bytes that can be read twice. An open file is left open."""
    is_path = isinstance(file, str | os.PathLike)
    with contextlib.ExitStack() as stack:
        try:
            stream: Any = stack.enter_context(Path(file).open("rb")) if is_path else file  # type: ignore[arg-type]
            if not (isinstance(stream, io.BufferedIOBase) and stream.seekable()):
                stream = _copied(stream, stack.enter_context(tempfile.SpooledTemporaryFile(2**26)), limits)
            elif is_path:
                limits.check_size(os.fstat(stream.fileno()).st_size)
            start = stream.tell()
            stream.read(16)  # so that a file which cannot be read fails here
            stream.seek(start)
        except InputError as error:
            raise InputError(f"{name_of(file)}: {error}") from None
        except (OSError, ValueError, EOFError) as error:
            cause = getattr(error, "strerror", None) or str(error).rstrip(".")
            name = str(file)[:200] if is_path else name_of(file)
            raise InputError(f"Cannot read {name}: {cause}.") from None
        yield stream


def read_bytes(file: StrPath | IO[Any], limits: Limits) -> bytes:
    with opened(file, limits) as stream, naming(name_of(file)):
        return _copied(stream, io.BytesIO(), limits).read()


@contextlib.contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _copied(stream: IO[Any], copy: IO[bytes], limits: Limits) -> IO[bytes]:
    """A pipe cannot be read twice, and a text file gives no bytes."""
    while chunk := stream.read(2**20):
        copy.write(chunk.encode(errors="surrogateescape") if isinstance(chunk, str) else chunk)
        limits.check_size(copy.tell())
    copy.seek(0)
    return copy


def check_writable(path: StrPath) -> None:
    """Fail now, before a long computation, if its result could not be written here."""
    try:
        if Path(path).is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if Path(path).exists() and not os.access(path, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only.")
        if not _is_stream(path):
            # On Windows, tempfile would try name after name in a folder that takes no file.
            (probe := _partial(Path(os.path.realpath(path)))).touch()
            probe.unlink()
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


def _partial(target: Path) -> Path:
    return target.with_name(f".{secrets.token_hex(8)}.partial")


def _replace(target: Path, data: bytes) -> None:
    partial = _partial(target)
    try:
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            try:
                os.fsync(file.fileno())
            except OSError as error:
                if error.errno not in UNSUPPORTED:
                    raise
        with contextlib.suppress(OSError):
            shutil.copymode(target, partial)
        try:
            partial.replace(target)
        except PermissionError:
            raise HeldOpenError(f"Cannot replace {target}: another program may hold it open.") from None
    finally:
        partial.unlink(missing_ok=True)


def _is_stream(path: StrPath) -> bool:
    """A pipe or a device, which must be written to and never replaced."""
    return Path(path).exists() and not Path(path).is_file()
