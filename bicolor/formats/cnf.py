"""DIMACS CNF: a hyperedge is an all-positive clause together with its all-negative twin.

The same layout also holds not-all-equal clauses, where each clause alone is a hyperedge.
"""

import re
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from .assembly import assemble, distinct_members, fingerprints, numbered_edges
from .integers import scan
from .limits import Budget
from .source import HEAD, Source
from .text import line_at, lines, shown, without_comments

_HEADER = re.compile(r"^[^\S\n]*p[^\S\n]+cnf\b(.*)", re.MULTILINE | re.IGNORECASE)
_COMMENTS = "cC%#"


class Formula(NamedTuple):
    """Clause c is ``literals[offsets[c]:offsets[c + 1]]``, and starts on line ``lines[c]``."""

    variables: int
    offsets: Array
    literals: Array
    lines: Array


def recognises(source: Source) -> bool:
    header = _HEADER.search(source.text, 0, HEAD)
    return header is not None and re.match(r"\s+[0-9]+\s+[0-9]+", header[1]) is not None


def budget(source: Source) -> Budget:
    header = _HEADER.search(source.text)
    clauses = _counts(header, source)[1] if header else source.limits.links // 2
    return Budget(_copies(source) * source.limits.links + clauses, _COMMENTS)


def parse(source: Source) -> Hypergraph:
    formula, limits, notes = parse_formula(source), source.limits, source.notes
    N, offsets, literals, _ = formula
    sizes = np.diff(offsets)
    positives = np.add.reduceat(literals > 0, offsets[:-1], dtype=np.int64)
    positive, negative = positives == sizes, positives == 0
    one_sign = positive | negative
    if source.chosen == "nae":
        if not one_sign.all():
            raise _no_bicoloring(formula, int(one_sign.argmin()), "A hyperedge is a clause of one sign.")
        return assemble(Hypergraph(N, offsets, np.abs(literals) - 1), limits, notes)
    prints = fingerprints(N, *distinct_members(N, offsets, np.abs(literals) - 1))
    twinned = np.zeros(len(sizes), bool)
    twinned[positive] = _among(prints[positive], prints[negative])
    twinned[negative] = _among(prints[negative], prints[positive])
    if not twinned.all():
        advice = "A hyperedge is an all-positive clause and its all-negative twin."
        if one_sign.all():
            advice = "If each clause is a not-all-equal constraint, listed once, use --format nae."
        raise _no_bicoloring(formula, int(twinned.argmin()), advice)
    if positive.sum() != negative.sum():
        notes.append(
            "some clauses are repeated more often than their twins; each positive one is a hyperedge."
        )
    members = literals[np.repeat(positive, sizes)] - 1
    return assemble(Hypergraph(N, np.append(0, np.cumsum(sizes[positive])), members), limits, notes)


def parse_formula(source: Source) -> Formula:
    """Any CNF without an empty clause, whether a bicoloring problem or not."""
    text, limits, notes = source.text, source.limits, source.notes
    if header := _HEADER.search(text):
        line = line_at(text, header.start())
        N, declared = _counts(header, source)
        _skip_title(text[: header.start()], notes)
        text = text[header.end() :]
    elif source.chosen:
        line = 1
    else:
        raise InputError(
            "there is no DIMACS header, which is a line 'p cnf VARIABLES CLAUSES'. "
            "Clauses without one take --format cnf, or --format nae if each is listed once."
        )
    most = _copies(source) * limits.links + (declared if header else limits.links) + 1
    rows = scan(without_comments(text, _COMMENTS), line, most, limits)
    values = rows.values
    if not header:
        if values.all():
            raise InputError("there is neither a 'p cnf' header nor a clause that ends in 0.")
        N, declared = int(np.abs(values).max()), int((values == 0).sum()) + bool(values[-1])
        limits.check_vertices(N)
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
    clauses = [f"{' '.join(edge)} 0\n-{' -'.join(edge)} 0\n" for edge in numbered_edges(graph)]
    return f"p cnf {graph.N} {2 * graph.M}\n" + "".join(clauses)


def _copies(source: Source) -> int:
    return 1 if source.chosen == "nae" else 2


def _counts(header: re.Match[str], source: Source) -> tuple[int, int]:
    line, limits = line_at(source.text, header.start()), source.limits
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


def _no_bicoloring(formula: Formula, clause: int, advice: str) -> InputError:
    literals = formula.literals[formula.offsets[clause] : formula.offsets[clause + 1]]
    if literals.min() < 0 < literals.max():
        cause = "mixes positive and negative literals"
    else:
        cause = f"has no all-{'negative' if literals[0] > 0 else 'positive'} twin"
    written = " ".join(map(str, literals[:12])) + (" …" if len(literals) > 12 else "")
    return InputError(
        f"this formula of {formula.variables} variables and {len(formula.lines)} clauses is no bicoloring "
        f"problem: clause {clause + 1} ({written}), on line {formula.lines[clause]}, {cause}. {advice}"
    )
