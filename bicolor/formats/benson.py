"""Austin Benson's data sets: ``nverts`` holds the hyperedges' sizes, and ``simplices`` their vertices."""

import re
from pathlib import Path

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from .assembly import from_sizes
from .integers import scan
from .limits import Budget, Limits
from .packing import PACKERS
from .source import Source
from .text import without_comments

_PARTNERS = {"simplices": "nverts", "nverts": "simplices"}
_ROLE = re.compile(r"(.*)(simplices|nverts)(.*?)(?:\.gz|\.xz|\.bz2)?")


def recognises(source: Source) -> bool:
    """The two files of a pair hold one number a line."""
    return source.companion is not None and not re.search(r"^[0-9]+[ \t,;]+\w", source.text[:4096], re.M)


def is_half_of_a_pair(source: Source, name: str) -> bool:
    return bool(_ROLE.fullmatch(name) and re.fullmatch(r"[0-9\n]+", source.text[:4096]))


def budget(source: Source) -> Budget:
    return Budget(source.limits.links, "%#", distinct=source.limits.vertices)


def partner(path: Path) -> Path | None:
    """The other file of the pair, if it lies beside this one."""
    if role := _ROLE.fullmatch(path.name):
        name = role[1] + _PARTNERS[role[2]] + role[3]
        return next(
            (other for end in ("", *PACKERS) if (other := path.with_name(name + end)).is_file()), None
        )
    return None


def holds_sizes(name: str) -> bool:
    role = _ROLE.fullmatch(name)
    return role is not None and role[2] == "nverts"


def parse(source: Source) -> Hypergraph:
    if source.companion is None:
        raise InputError("Benson's format takes two files, named alike but for 'simplices' and 'nverts'.")
    vertices = _numbers(source.text, "simplices", source.limits)
    sizes = _numbers(source.companion, "nverts", source.limits)
    if sizes.max(initial=0) > len(vertices) or sizes.sum() != len(vertices):
        raise InputError(
            f"nverts adds up to {sum(sizes.tolist())}, but simplices holds {len(vertices)} vertices."
        )
    labels, members = np.unique(vertices, return_inverse=True)
    source.limits.check_vertices(len(labels))
    return from_sizes(list(map(str, labels.tolist())), sizes, members, source.limits, source.notes)


def _numbers(text: str, role: str, limits: Limits) -> Array:
    try:
        rows = scan(without_comments(text, "%#"), 1, limits.links, limits)
    except InputError as error:
        raise InputError(f"in {role}, {error}") from None
    if (negative := np.flatnonzero(rows.values < 0)).size:
        raise InputError(f"in {role}, line {rows.line_of(negative[0])} has a negative number.")
    return rows.values
