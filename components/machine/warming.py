"""Compile kernels in processes of their own, on the first start.

numba compiles under one lock and holds the GIL. In the server itself that would use one core, and stall every
page. If such a process fails, the server compiles what it needs by itself, and any error shows there.
"""

import contextlib
import functools
import gc
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock

import bicolor
from bicolor.numerics.fingerprint import cache_root, source_digest

_NICENESS = {"solution": 6, "curve": 8, "sampling": 15}  # all below the first page, which has a sketch
_ON_THE_WAY = {"search": "solution"}  # a group that is finished early by another's process
_compilers: dict[str, subprocess.Popen[bytes] | None] = {}
_starting = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_compilers.clear)  # a worker cannot wait for its parent's children


def warm_up() -> None:
    """Begin on what the first page needs. This module is light, so that can precede the heavy imports."""
    for group in ("curve", "solution"):
        is_warm(group)


@contextlib.contextmanager
def starting() -> Iterator[None]:
    """Import the lab inside this, while other processes compile.

    The collection of garbage pauses meanwhile: it would take a third of the time, and find nothing.
    """
    warm_up()
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def is_warm(group: str) -> bool:
    """Whether a group of ``bicolor.precompile`` is in the cache. The first call sets about filling it."""
    if not group or _mark(group) is None:
        return True
    whole = _ON_THE_WAY.get(group, group)
    with _starting:
        if whole not in _compilers:
            _compilers[whole] = None if _is_marked(whole) else _start(whole)
        if (compiler := _compilers[whole]) is None or compiler.poll() is not None:
            return True
    return whole != group and _is_marked(group)


def is_warming() -> bool:
    return not all(map(is_warm, list(_compilers)))


@functools.cache
def _mark(group: str) -> Path | None:
    root = cache_root()
    return root and root / f"compiled-{group}-{source_digest('bicolor.precompile')}"


def _is_marked(group: str) -> bool:
    return os.path.exists(_mark(group) or "")  # noqa: PTH110 (which never raises)


def _start(group: str) -> subprocess.Popen[bytes] | None:
    paths = [str(Path(bicolor.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
    command = [sys.executable, "-P", "-m", __name__, group]
    on_windows = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)  # in place of os.nice
    with contextlib.suppress(OSError):
        return subprocess.Popen(
            command,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=on_windows,
        )
    return None


def _compile(group: str) -> None:
    """Each worker starts one of these. All but the first only wait."""
    gc.disable()
    if hasattr(os, "nice"):
        os.nice(_NICENESS[group])
    if mark := _mark(group):
        with FileLock(f"{mark}.lock"):
            if not mark.exists():
                from bicolor.precompile import precompile

                for part in (*(early for early, whole in _ON_THE_WAY.items() if whole == group), group):
                    precompile(part)
                    Path(str(_mark(part))).touch()
    os._exit(0)  # Python's own exit would spend a second on unloading


if __name__ == "__main__":
    _compile(sys.argv[1])
