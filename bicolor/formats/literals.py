"""Clauses whose literals are spelled as labels, in a list, in JSON or in Python: 3 and -3, or x and ~x."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import numbered, shown
from bicolor.numerics.jit import Array

from .assembly import from_sizes
from .source import Doubt, Source

SIGNS = "-~−¬!"
IF_NEGATIVE = "If each row is a not-all-equal clause, use --format nae. If it is padding, take it out."

_NEGATED = re.compile(rf"\0([{SIGNS}] ?\w[^\0]*)")


def variable_of(literal: str) -> str:
    return literal.lstrip(SIGNS + "+ ")


def note_negations(labels: Sequence[str], notes: list[str]) -> None:
    if found := _NEGATED.search("\0" + "\0".join(labels)):
        notes.append(Doubt(f"{shown(found[1])} was read as a name. If it is a negation, use --format nae."))


def from_literals(
    labels: Sequence[str],
    sizes: Array,
    members: Array,
    source: Source,
    lines: Array | None = None,
    declared: int | None = None,
) -> Hypergraph:
    """``members`` points into the labels. Numbers from 1 stand, as in DIMACS, for the variables 1 to N."""
    variables = list(map(variable_of, labels))
    if not all(variables):
        raise InputError(f"{shown(labels[variables.index('')])} must be joined to the name that it negates.")
    pairs = zip(labels, variables, strict=True)
    signs = np.array([sum(map(label[: -len(name)].count, SIGNS)) % 2 for label, name in pairs], np.uint8)
    ends = np.cumsum(sizes) - 1
    if "0" in labels and sizes.min(initial=2) > 1 and (members[ends] == labels.index("0")).all():
        source.notes.append("the 0 that ends each clause was taken to close it.")
        sizes, members = sizes - 1, np.delete(members, ends)
    used, members = np.unique(members, return_inverse=True)
    names, places = numbered(variables[i] for i in used.tolist())
    are_numbers = all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names)
    if are_numbers and "0" in names and any(label.startswith("-") for label in labels):
        raise InputError("0 cannot take a minus, and so is no literal. Number the variables from 1.")
    vertices: Sequence[str] | int = names
    if are_numbers and "0" not in names:
        numbers = np.array(list(map(int, names)), np.int64)
        vertices, places = int(numbers.max(initial=declared or 0)), numbers[places] - 1
        if declared not in (None, vertices):
            raise InputError(f"a clause has variable {vertices}, but only {declared} are declared.")
    graph = from_sizes(vertices, sizes, places[members], source, lines=lines, signs=signs[used][members])
    return replace(graph, format="nae")
