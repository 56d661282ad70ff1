"""hMETIS: a header ``M N [form]``, M hyperedges, then N vertex weights if the form says so."""

import re

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from .assembly import assemble, spelled
from .integers import Rows, joined, scan
from .limits import Limits
from .text import line_at, lines, shown, without_comments

_FORMS = {0: (False, False), 1: (True, False), 10: (False, True), 11: (True, True)}  # edge, vertex weights
_HEADER = re.compile(r"^[^\S\n]*[-+0-9].*", re.MULTILINE)


def parse(text: str, limits: Limits, notes: list[str]) -> Hypergraph:
    text = without_comments(text, "%#")
    header = _HEADER.search(text)
    if header is None:
        raise InputError("there is no hMETIS header, which is the numbers of hyperedges and of vertices.")
    line = line_at(text, header.start())
    if title := next(lines(text[: header.start()]), None):
        notes.append(f"the text above the header was skipped, from line {title[0]}: {shown(title[1])}.")
    text = text[header.start() :]
    if separator := re.match(r"\s*[0-9]+([,;]) ?[0-9]", text):  # saved by a spreadsheet
        text = text.replace(separator[1], " ")
    head, _, body = text.partition("\n")
    M, N, edge_weights, vertex_weights = _header(head, line, limits)
    rows = scan(body, line + 1, limits.links + edge_weights * M + vertex_weights * N, limits)
    _check_counts(rows, M, N if vertex_weights else 0, line)

    offsets = rows.offsets[: M + 1]
    values = rows.values[: offsets[-1]]
    is_vertex = np.ones(len(values), bool)
    if edge_weights:
        if (bare := np.flatnonzero(np.diff(offsets) == 1)).size:
            raise InputError(f"line {rows.lines[bare[0]]} holds a hyperedge's weight, and no vertex.")
        is_vertex[offsets[:-1]] = False
        offsets = offsets - np.arange(M + 1)
        notes.append("the hyperedges' weights are ignored.")
    if vertex_weights:
        notes.append("the vertices' weights are ignored.")
    if (outside := np.flatnonzero(is_vertex & ((values < 1) | (values > N)))).size:
        raise InputError(
            f"line {rows.line_of(outside[0])} has vertex {values[outside[0]]}, "
            f"but by the header on line {line} the vertices are 1 to {N}."
        )
    return assemble(Hypergraph(N, offsets, values[is_vertex] - 1), limits, notes)


def render(graph: Hypergraph) -> str:
    return f"{graph.M} {graph.N}\n" + joined(spelled(graph, list(map(str, range(1, graph.N + 1)))))


def _header(head: str, line: int, limits: Limits) -> tuple[int, int, bool, bool]:
    numbers = scan(head, line, limits.links + 3, limits).values[:4].tolist()
    M, N, form = [*numbers, 0, 0][:3]
    if len(numbers) not in (2, 3) or min(M, N) < 0 or form not in _FORMS:
        raise InputError(
            f"line {line}: {shown(head)} is no hMETIS header. That is the number of hyperedges, "
            "the number of vertices, and 1, 10 or 11 if there are weights."
        )
    if limits.links < M or limits.vertices < N:
        raise InputError(
            f"line {line}: the header declares {M} hyperedges and {N} vertices, "
            f"and the limits are {limits.links} links and {limits.vertices} vertices."
        )
    return M, N, *_FORMS[form]


def _check_counts(rows: Rows, M: int, weights: int, line: int) -> None:
    if len(rows.lines) != M + weights:
        declared = f"{M} hyperedges" + (f" and {weights} vertex weights" if weights else "")
        raise InputError(f"line {line}: the header declares {declared}, but {len(rows.lines)} lines follow.")
    if (wide := np.flatnonzero(np.diff(rows.offsets[M:]) != 1)).size:
        raise InputError(
            f"line {rows.lines[M + wide[0]]} has several numbers, but the header makes it a vertex's weight."
        )
