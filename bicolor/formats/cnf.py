"""DIMACS CNF: a hyperedge is a clause together with its twin, in which every sign is reversed.

A clause needs no twin after the mark ``n`` or ``nae``, under a header ``p nae``, and in the format ``nae``.
"""

import re
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph, subgraph
from bicolor.inputs import InputError
from bicolor.labels import shown
from bicolor.numerics.jit import Array

from .assembly import assemble, distinct_literals, mixes_signs, spelled
from .integers import Rows, scan
from .limits import Budget
from .source import HEAD, Source
from .text import line_at, skip_title, without_comments

_COMMENTS = "cC%#"
_HEADER = re.compile(r"(?im)^[^\S\n]*p[^\S\n]+(cnf|nae\w*)\b(.*)")
_MARK = re.compile(r"(?im)^[ \t]*n(?:ae)?(?![a-z]):?")
_MARKED_CLAUSE = re.compile(_MARK.pattern + r"[-0-9 \t]+[ \t]0[ \t]*$")
_KINDS = {"x": "an exclusive or", "xor": "an exclusive or", "d": "a cardinality constraint"}
_KINDS |= dict.fromkeys("ae", "a quantifier")


def recognises(source: Source) -> bool:
    if header := _HEADER.search(source.text, 0, HEAD):
        return re.match(r"\s+[0-9]+\s+[0-9]+", header[2]) is not None
    return _MARKED_CLAUSE.search(source.text, 0, HEAD) is not None


def holds_clauses(source: Source) -> bool:
    """Whether what is known to be clauses is laid out as in DIMACS, where 0 closes each."""
    head = without_comments(source.text[:HEAD], _COMMENTS)
    is_bare = "0" in head.split() and re.fullmatch(r"[-+−0-9\s]*", head)
    return bool(is_bare or recognises(source) or _HEADER.search(source.text))


def budget(source: Source) -> Budget:
    header = _HEADER.search(source.text)
    return Budget(_most_numbers(source, _counts(header, source)[1] if header else None), _COMMENTS)


def parse(source: Source) -> Hypergraph:
    clauses, alone = parse_clauses(source)
    if alone.all() and clauses.M:
        return replace(assemble(clauses, source), format="nae")
    kept = alone | _one_of_each_pair(clauses, alone)
    if 2 * np.count_nonzero(kept & ~alone) != np.count_nonzero(~alone):
        source.notes.append("some clauses are repeated more often than their twins.")
    return assemble(replace(subgraph(clauses, kept), places=None), source)


def parse_clauses(source: Source) -> tuple[Hypergraph, Array]:
    """The clauses of any CNF that has no empty one, and which of them are said to be not-all-equal."""
    text, line, N, declared = source.text, 1, None, None
    if header := _HEADER.search(text):
        line, (N, declared) = line_at(text, header.start()), _counts(header, source)
        above, text = without_comments(text[: header.start()], _COMMENTS), text[header.end() :]
        if early := re.search(_MARKED_CLAUSE.pattern + r"|^[-0-9 \t]*[0-9][ \t]*$", above):
            raise InputError(f"line {line_at(above, early.start())} has a clause above the header.")
        skip_title(above, source.notes)
    elif not (source.chosen or recognises(source)):
        raise InputError(
            "there is no DIMACS header, which is a line 'p cnf VARIABLES CLAUSES'. "
            "Clauses without one take --format cnf, or --format nae if each is listed once."
        )
    rows, marked = _numbers(without_comments(text, _COMMENTS), line, _most_numbers(source, declared), source)
    rows = _closed(rows, declared, source.notes)
    values = rows.values
    if N is None:
        source.limits.check_vertices(N := int(np.abs(values).max()))
    elif (outside := np.flatnonzero(np.abs(values) > N)).size:
        raise InputError(
            f"line {rows.line_of(outside[0])} has variable {abs(values[outside[0]])}, "
            f"but by the header on line {line} the variables are 1 to {N}."
        )
    bounds = np.append(0, np.flatnonzero(values == 0) + 1)
    if len(bounds) - 2 == declared and bounds[-1] - bounds[-2] == 1:  # the lone 0 of SATLIB's trailer
        bounds = bounds[:-1]
    if declared not in (None, len(bounds) - 1):
        raise InputError(
            f"line {line}: the header declares {declared} clauses, but {len(bounds) - 1} follow."
        )
    starts = rows.lines[np.searchsorted(rows.offsets, bounds[:-1], side="right") - 1]
    if (empty := np.flatnonzero(np.diff(bounds) == 1)).size:
        raise InputError(
            f"clause {empty[0] + 1}, on line {starts[empty[0]]}, is empty: a 0 closes it at once."
        )
    if marked.size and (inside := np.setdiff1d(marked, rows.lines[np.isin(rows.offsets[:-1], bounds)])).size:
        raise InputError(f"line {inside[0]} opens a clause, but has no literal or follows no closing 0.")
    literals = values[values != 0].astype(np.int32)
    offsets = bounds - np.arange(len(bounds))
    clauses = Hypergraph(N, offsets, np.abs(literals) - 1, signs=literals < 0, lines=starts)
    is_nae = source.chosen == "nae" or bool(header and header[1].lower() != "cnf")
    return clauses, np.isin(starts, marked) | is_nae


def render(graph: Hypergraph) -> str:
    numbers = range(1, graph.N + 1)
    words = [*map(str, numbers), *map("-{}".format, numbers)]
    codes = graph.members + graph.N * (0 if graph.signs is None else graph.signs.astype(np.int32))
    negated = (codes + graph.N) % max(len(words), 1)
    own, twins = (spelled(replace(graph, members=each), words) for each in (codes, negated))
    pairs = [f"{' '.join(clause)} 0\n{' '.join(twin)} 0\n" for clause, twin in zip(own, twins, strict=True)]
    return f"p cnf {graph.N} {2 * graph.M}\n" + "".join(pairs)


def _most_numbers(source: Source, clauses: int | None) -> int:
    """The literals, and for each clause its 0 and its mark."""
    links = source.limits.links
    return (1 if source.chosen == "nae" else 2) * links + (links if clauses is None else 2 * clauses) + 1


def _counts(header: re.Match[str], source: Source) -> tuple[int, int]:
    line = line_at(source.text, header.start())
    counts = re.fullmatch(r"\s+([0-9]{1,30})\s+([0-9]{1,30})[\s,;]*", without_comments(header[2], _COMMENTS))
    if counts is None:
        raise InputError(f"line {line}: {shown(header[0])} is not of the form 'p cnf VARIABLES CLAUSES'.")
    N, clauses = map(int, counts.groups())
    source.limits.check_header(line, N, clauses // 2)
    return N, clauses


def _numbers(text: str, line: int, most: int, source: Source) -> tuple[Rows, Array]:
    """The numbers, and the lines that open with the mark of a not-all-equal clause."""
    parts = _MARK.split(text, most) if "n" in text or "N" in text else [text]
    marked = line + np.cumsum([part.count("\n") for part in parts[:-1]], dtype=np.int64)
    try:
        return scan(text := "".join(parts), line, most, source.limits), marked
    except InputError:
        if (other := re.search(r"(?im)^[ \t]*([a-z]{1,20})[ \t]*-?[0-9]", text)) is None:
            raise
        raise InputError(
            f"line {line - 1 + line_at(text, other.start())} opens with {other[1]!r}, and so is "
            f"{_KINDS.get(other[1].lower(), 'of another kind')}, not a not-all-equal clause."
        ) from None


def _closed(rows: Rows, declared: int | None, notes: list[str]) -> Rows:
    """With a 0 after every clause, and without a bare line of counts in the place of the header."""
    values, offsets, lines = rows
    if declared == len(lines) and values.all():  # each line is a clause
        return Rows(np.insert(values, offsets[1:], 0), offsets + np.arange(len(offsets)), lines)
    if declared is None:
        if values.all():
            raise InputError("there is neither a 'p cnf' header nor a clause that ends in 0.")
        first, is_closed = values[: offsets[1]], values[offsets[1:] - 1] == 0
        if len(first) <= 3 and first.min() > 0 and len(lines) - 1 in first and is_closed[1:].all():
            raise InputError(
                f"line {lines[0]} may count the clauses, or begin the first. Add the header "
                "'p cnf VARIABLES CLAUSES', in its place or above it."
            )
    if values.size and values[-1]:
        notes.append(f"the last clause, on line {lines[-1]}, lacks its closing 0.")
        return Rows(np.append(values, 0), offsets, lines)
    return rows


def _one_of_each_pair(clauses: Hypergraph, alone: Array) -> Array:
    """A mask: of a clause and its twin the earlier, or the positive one if no clause mixes signs."""
    place, sizes, members, signs = np.arange(clauses.M), clauses.sizes, clauses.members, clauses.signs
    is_mixed, even = mixes_signs(clauses), np.repeat(place % 2 == 0, sizes)
    positive = place >= 0 if signs is None else signs[clauses.offsets[:-1]] == 0
    is_aligned = np.array_equal(sizes[::2], sizes[1::2]) and (members[even] == members[~even]).all()
    if is_aligned and signs is not None and (signs[even] != signs[~even]).all():
        return place % 2 == 0 if is_mixed else positive  # the usual file, which needs no sorting
    own, negated = distinct_literals(clauses)[2:]
    if (lone := ~alone & ((signs is None) | ~np.isin(negated, own))).any():
        raise _no_bicoloring(clauses, lone, alone)
    if not is_mixed:
        return positive
    # The r-th copy of a clause goes with the r-th of its twin. Such a clause as (1 -1) is its own twin.
    order = np.argsort(own, kind="stable")
    ranked, copy = own[order], np.empty_like(order)
    copy[order] = place - np.searchsorted(ranked, ranked)
    rank = np.searchsorted(ranked, negated) + (copy ^ (own == negated))
    twin = order[np.minimum(rank, clauses.M - 1)]
    return (rank >= clauses.M) | (own[twin] != negated) | (twin > place)


def _no_bicoloring(clauses: Hypergraph, lone: Array, alone: Array) -> InputError:
    assert clauses.lines is not None
    literals = subgraph(clauses, [clause := int(lone.argmax())]).clauses()[0]
    written = " ".join(map(str, literals[:12])) + (" …" if len(literals) > 12 else "")
    # A unit clause, a marked clause or many twins show that a plain clause is meant as an ordinary one.
    may_be_nae = bool(clauses.sizes.min() > 1 and not alone.any() and lone.mean() >= 0.5)
    return InputError(
        f"this formula of {clauses.N} variables and {clauses.M} clauses is no bicoloring problem: clause "
        f"{clause + 1} ({written}), on line {clauses.lines[clause]}, lacks the twin with every sign reversed."
        + may_be_nae
        * " If each clause is meant as a not-all-equal constraint, listed once, use --format nae."
    )
