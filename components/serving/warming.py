"""Compile kernels in processes of their own, on the first start.

numba compiles under one lock and holds the GIL. In the server itself that would use one core, stall every
page, and be repeated by each worker.
"""

import os
import subprocess
import sys
import threading
from pathlib import Path

from filelock import FileLock

import bicolor
from bicolor.numerics.fingerprint import cache_root, source_digest

_ready: dict[str, threading.Event] = {}
_starting = threading.Lock()


def is_warm(group: str) -> bool:
    """Whether a group of ``bicolor.precompile`` is in the cache. The first call sets about filling it."""
    if not group or (root := cache_root()) is None:
        return True
    with _starting:
        if group not in _ready:
            _ready[group] = threading.Event()
            mark = root / f"compiled-{group}-{source_digest('bicolor.precompile')}"
            if mark.exists():
                _ready[group].set()
            else:
                threading.Thread(target=_compile, args=(group, mark), daemon=True).start()
    return _ready[group].is_set()


def is_warming() -> bool:
    return not all(ready.is_set() for ready in list(_ready.values()))


def _compile(group: str, mark: Path) -> None:
    """If this fails, the server compiles what it needs by itself, and any error shows there."""
    paths = [str(Path(bicolor.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
    try:
        with FileLock(f"{mark}.lock"):
            command = [sys.executable, "-P", "-m", "bicolor.precompile", group]
            if not mark.exists():
                done = subprocess.run(command, env=environment, capture_output=True, check=False)
                if done.returncode == 0:
                    mark.touch()
    finally:
        _ready[group].set()
