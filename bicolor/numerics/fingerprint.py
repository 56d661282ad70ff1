"""Where disk caches live, and the digest of source code that keys them.

Nothing here imports numba, nor the modules that it reads.
"""

import ast
import functools
import hashlib
import importlib.util
import os
import re
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path

import platformdirs

# Parsing only these statements is some ten times as fast as parsing whole files.
_IMPORT = re.compile(r"^[ \t]*(from [\w.]+ import (?:\((?:[^)#]|#.*)*+\)|.+)|import [\w.].*)", re.MULTILINE)


@functools.cache
def cache_root() -> Path | None:
    """The first writable folder of NUMBA_CACHE_DIR and the user's cache, or None if there is none."""
    for folder in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("bicolor"))):
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
            # On Windows, tempfile would try name after name in a folder that takes no file.
            (probe := Path(folder, f"{uuid.uuid4().hex}.part")).touch()
            probe.unlink()
        except OSError:
            continue
        return Path(folder)
    return None


@functools.cache
def source_digest(*module_names: str) -> str:
    """Twelve hex digits that change with the source of the modules, or of any that they import in turn.

    Imports are followed within ``bicolor`` and within a module's own package, also from inside functions.
    A file is read once in the life of a process, as Python reads it once.
    """
    digests: dict[str, bytes] = {}
    waiting = list(module_names)
    while waiting:
        if (name := waiting.pop()) not in digests:
            digests[name], imported = _read(name)
            waiting += imported
    return hashlib.sha256(b"".join(digests[name] for name in sorted(digests))).hexdigest()[:12]


@functools.cache
def _read(name: str) -> tuple[bytes, tuple[str, ...]]:
    """The digest of one module, and the modules to follow from it."""
    path = _source_file(name)
    if path is None:
        raise ModuleNotFoundError(f"No source file for the module {name!r}", name=name)
    source = path.read_bytes()
    package = name if path.name == "__init__.py" else name.rpartition(".")[0]
    followed = {"bicolor", name.partition(".")[0]}
    imported = tuple(_imports(source.decode(), package, followed))
    return hashlib.sha256(source).digest(), imported


def _imports(source: str, package: str, followed: set[str]) -> Iterator[str]:
    for text in _IMPORT.findall(source):
        if not text.startswith("from .") and not any(top in text for top in followed):
            continue
        try:
            statement = ast.parse(text).body[0]
        except SyntaxError:  # a line of prose
            continue
        if isinstance(statement, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * statement.level + (statement.module or ""), package)
            # Each name is either a submodule, or else something that the origin defines.
            choices = [(f"{origin}.{alias.name}", origin) for alias in statement.names]
        else:
            assert isinstance(statement, ast.Import)
            choices = [(alias.name, alias.name) for alias in statement.names]
        for choice in choices:
            if choice[0].partition(".")[0] in followed and (found := next(filter(_source_file, choice), "")):
                yield found


@functools.cache
def _source_file(name: str) -> Path | None:
    if file := getattr(sys.modules.get(name), "__file__", None):
        return Path(file) if Path(file).is_file() else None
    parent, _, last = name.rpartition(".")
    if not parent:
        spec = None if name in sys.modules else importlib.util.find_spec(name)
        return Path(spec.origin) if spec and spec.origin and spec.has_location else None
    above = _source_file(parent)
    if above is None or above.name != "__init__.py":
        return None
    files = (above.with_name(last) / "__init__.py", above.with_name(f"{last}.py"))
    return next(filter(Path.is_file, files), None)
