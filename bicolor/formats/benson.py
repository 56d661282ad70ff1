"""Austin Benson's data sets: ``nverts`` holds the hyperedges' sizes, and ``simplices`` their vertices."""

import re
from pathlib import Path

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from .assembly import from_sizes
from .integers import scan
from .limits import Budget
from .packing import PACKERS
from .source import Source
from .text import without_comments

_ROLE = re.compile(r"(.*)(simplices|nverts)(.*?)(?:\.gz|\.xz|\.bz2)?")


def recognises(source: Source) -> bool:
    """The two files of a pair hold one number a line."""
    if source.companion is None:
        return bool(_ROLE.fullmatch(source.name) and re.fullmatch(r"[0-9\n]+", source.text[:4096]))
    return not re.search(r"(?m)^[0-9]+[ \t,;]+\w", source.text[:4096])


def budget(source: Source) -> Budget:
    return Budget(source.limits.links, "%#", distinct=source.limits.vertices)


def partner(path: Path) -> Path | None:
    """The other file of the pair, if it lies beside this one."""
    role = _ROLE.fullmatch(path.name)
    name = role and role[1] + ("nverts" if role[2] == "simplices" else "simplices") + role[3]
    return next(filter(Path.is_file, [path.with_name(name + end) for end in ("", *PACKERS) if name]), None)


def parse(source: Source) -> Hypergraph:
    if source.companion is None:
        raise InputError("Benson's format takes two files, named alike but for 'simplices' and 'nverts'.")
    role = _ROLE.fullmatch(source.name)
    simplices, nverts = (source.text, source.companion)[:: -1 if role and role[2] == "nverts" else 1]
    vertices, sizes = _numbers(simplices, "simplices", source), _numbers(nverts, "nverts", source)
    if sizes.max(initial=0) > len(vertices) or sizes.sum() != len(vertices):
        raise InputError(f"nverts adds up to {sum(sizes.tolist())}, but simplices holds {len(vertices)}.")
    labels, members = np.unique(vertices, return_inverse=True)
    source.limits.check_vertices(len(labels))
    return from_sizes(list(map(str, labels.tolist())), sizes, members, source)


def _numbers(text: str, role: str, source: Source) -> Array:
    try:
        rows = scan(without_comments(text, "%#"), 1, source.limits.links, source.limits)
    except InputError as error:
        raise InputError(f"in {role}, {error}") from None
    if (negative := np.flatnonzero(rows.values < 0)).size:
        raise InputError(f"in {role}, line {rows.line_of(negative[0])} has a negative number.")
    return rows.values
