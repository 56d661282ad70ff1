"""The page's JavaScript modules. It gets those of the open view, and asks for others when it needs them."""

import functools
import posixpath
import re
from pathlib import Path

from bicolor.inputs import choose

ROOT = Path(__file__).resolve().parents[1]
_MAIN = "shell/main.js"
_IMPORT = re.compile(r'\bfrom "(\.[^"]+)"')
# What the page loads on demand, by the name that it asks for.
ENTRIES = {
    "explore": "views/explore.js",
    "theory": "views/theory.js",
    "phases": "views/phases.js",
    "tables": "views/tables.js",
    "algorithms": "views/algorithms.js",
    "frontier": "views/frontier.js",
    "small": "views/small.js",
    "exact": "views/exact.js",
    "data": "views/data.js",
    "downloads": "files/downloads.js",
    "reference": "teaching/reference.js",
}


@functools.cache
def source(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def modules_for(*entries: str, main: bool = False) -> dict[str, str]:
    """Path → text of the entries and all that they import. The main script's own come only if asked for."""
    wanted = _closure(_MAIN, *(ENTRIES[choose("view", entry, ENTRIES)] for entry in entries))
    return {path: source(path) for path in sorted(wanted if main else wanted - _closure(_MAIN))}


@functools.cache
def _closure(*paths: str) -> frozenset[str]:
    found = set(paths)
    for path in paths:
        for relative in _IMPORT.findall(source(path)):
            found |= _closure(posixpath.normpath(posixpath.join(posixpath.dirname(path), relative)))
    return frozenset(found)
