"""DIMACS CNF: a hyperedge is an all-positive clause together with its all-negative twin."""

import re
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from .assembly import assemble, distinct_members, fingerprints, spelled
from .integers import scan
from .limits import Limits
from .text import line_at, lines, shown, without_comments

_HEADER = re.compile(r"^[^\S\n]*p[^\S\n]+cnf\b(.*)", re.MULTILINE | re.IGNORECASE)
_COMMENTS = "cC%#"


class Formula(NamedTuple):
    """Clause c is ``literals[offsets[c]:offsets[c + 1]]``, and starts on line ``lines[c]``."""

    variables: int
    offsets: Array
    literals: Array
    lines: Array


def recognises(text: str) -> bool:
    header = _HEADER.search(text, 0, 2**16)
    return header is not None and re.match(r"\s+[0-9]+\s+[0-9]+", header[1]) is not None


def parse(text: str, limits: Limits, notes: list[str]) -> Hypergraph:
    formula = parse_formula(text, limits, notes)
    N, offsets, literals, _ = formula
    sizes = np.diff(offsets)
    positives = np.add.reduceat(literals > 0, offsets[:-1], dtype=np.int64)
    positive, negative = positives == sizes, positives == 0
    prints = fingerprints(N, *distinct_members(N, offsets, np.abs(literals) - 1))
    twinned = np.zeros(len(sizes), bool)
    twinned[positive] = _among(prints[positive], prints[negative])
    twinned[negative] = _among(prints[negative], prints[positive])
    if not twinned.all():
        raise _no_bicoloring(formula, int(twinned.argmin()))
    if positive.sum() != negative.sum():
        notes.append(
            "some clauses are repeated more often than their twins; each positive one is a hyperedge."
        )
    members = literals[np.repeat(positive, sizes)] - 1
    return assemble(Hypergraph(N, np.append(0, np.cumsum(sizes[positive])), members), limits, notes)


def parse_formula(text: str, limits: Limits, notes: list[str]) -> Formula:
    """Any CNF without an empty clause, whether a bicoloring problem or not."""
    header = _HEADER.search(text)
    if header is None:
        raise InputError("there is no DIMACS header, which is a line 'p cnf VARIABLES CLAUSES'.")
    line = line_at(text, header.start())
    N, declared = _counts(header, line, limits)
    _skip_title(text[: header.start()], notes)
    rows = scan(
        without_comments(text[header.end() :], _COMMENTS), line, 2 * limits.links + declared + 1, limits
    )
    values = rows.values
    if (outside := np.flatnonzero(np.abs(values) > N)).size:
        raise InputError(
            f"line {rows.line_of(outside[0])} has variable {abs(values[outside[0]])}, "
            f"but by the header on line {line} the variables are 1 to {N}."
        )
    if values.size and values[-1]:
        notes.append(f"the last clause, on line {rows.lines[-1]}, lacks its closing 0.")
        values = np.append(values, 0)
    bounds = np.append(0, np.flatnonzero(values == 0) + 1)
    if len(bounds) == declared + 2 and bounds[-1] - bounds[-2] == 1:  # the lone 0 of SATLIB's trailer
        bounds = bounds[:-1]
    if len(bounds) - 1 != declared:
        raise InputError(
            f"line {line}: the header declares {declared} clauses, but {len(bounds) - 1} follow."
        )
    starts = rows.lines[np.searchsorted(rows.offsets, bounds[:-1], side="right") - 1]
    if (empty := np.flatnonzero(np.diff(bounds) == 1)).size:
        raise InputError(
            f"this is no bicoloring problem: clause {empty[0] + 1}, on line {starts[empty[0]]}, is empty."
        )
    return Formula(N, bounds - np.arange(len(bounds)), values[values != 0], starts)


def render(graph: Hypergraph) -> str:
    edges = spelled(graph, list(map(str, range(1, graph.N + 1))))
    clauses = [f"{' '.join(edge)} 0\n-{' -'.join(edge)} 0\n" for edge in edges]
    return f"p cnf {graph.N} {2 * graph.M}\n" + "".join(clauses)


def _counts(header: re.Match[str], line: int, limits: Limits) -> tuple[int, int]:
    counts = re.fullmatch(r"\s+([0-9]{1,30})\s+([0-9]{1,30})[\s,;]*", without_comments(header[1], _COMMENTS))
    if counts is None:
        raise InputError(f"line {line}: {shown(header[0])} is not of the form 'p cnf VARIABLES CLAUSES'.")
    N, clauses = map(int, counts.groups())
    if limits.vertices < N or clauses > 2 * limits.links:
        raise InputError(
            f"line {line}: the header declares {N} variables and {clauses} clauses, "
            f"and the limits are {limits.vertices} vertices and {limits.links} links."
        )
    return N, clauses


def _skip_title(text: str, notes: list[str]) -> None:
    for count, (line, content) in enumerate(lines(without_comments(text, _COMMENTS))):
        if re.fullmatch(r"[-0-9\s]*[0-9]", content):
            raise InputError(f"line {line} has a clause above the 'p cnf' header.")
        if count == 0:
            notes.append(f"the text above the header was skipped, from line {line}: {shown(content)}.")


def _among(values: Array, others: Array) -> Array | bool:
    """np.isin, with a short cut for the usual file, whose twins come in the same order."""
    return np.array_equal(values, others) or np.isin(values, others)


def _no_bicoloring(formula: Formula, clause: int) -> InputError:
    literals = formula.literals[formula.offsets[clause] : formula.offsets[clause + 1]]
    if literals.min() < 0 < literals.max():
        cause = "mixes positive and negative literals"
    else:
        cause = f"has no all-{'negative' if literals[0] > 0 else 'positive'} twin"
    written = " ".join(map(str, literals[:12])) + (" …" if len(literals) > 12 else "")
    return InputError(
        f"this formula of {formula.variables} variables and {len(formula.lines)} clauses is no bicoloring "
        f"problem: clause {clause + 1} ({written}), on line {formula.lines[clause]}, {cause}. "
        "A hyperedge is an all-positive clause and its all-negative twin."
    )
