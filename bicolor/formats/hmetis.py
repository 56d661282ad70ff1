"""hMETIS: a header ``M N [form]``, M hyperedges, then N vertex weights if the form says so."""

import re
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from .assembly import assemble, numbered_edges
from .integers import joined, scan, vertices_of
from .limits import Budget
from .source import Source
from .text import line_at, lines, shown, without_comments

_FORMS = {0: (False, False), 1: (True, False), 10: (False, True), 11: (True, True)}  # edge, vertex weights
_HEADER = re.compile(r"^[^\S\n]*[-+0-9].*", re.MULTILINE)
_COMMENTS = "%#"


class _Header(NamedTuple):
    M: int
    N: int
    edge_weights: bool
    vertex_weights: bool
    line: int

    @property
    def weights(self) -> int:
        return self.edge_weights * self.M + self.vertex_weights * self.N


def budget(source: Source) -> Budget:
    return Budget(source.limits.links + _split(source)[0].weights, _COMMENTS)


def parse(source: Source) -> Hypergraph:
    header, body = _split(source)
    M, N, edge_weights, vertex_weights, line = header
    rows = scan(body, line + 1, source.limits.links + header.weights, source.limits)
    declared = f"{M} hyperedges" + (f" and {N} vertex weights" if vertex_weights else "")
    rows.check_count(M + vertex_weights * N, declared, line)
    if (wide := np.flatnonzero(np.diff(rows.offsets[M:]) != 1)).size:
        raise InputError(
            f"line {rows.lines[M + wide[0]]} has several numbers, but the header makes it a vertex's weight."
        )
    if edge_weights:
        source.notes.append("the hyperedges' weights are ignored.")
    if vertex_weights:
        source.notes.append("the vertices' weights are ignored.")
    listed = Hypergraph(N, *vertices_of(rows.first(M), N, line, skip=edge_weights))
    return assemble(listed, source.limits, source.notes)


def render(graph: Hypergraph) -> str:
    return f"{graph.M} {graph.N}\n" + joined(numbered_edges(graph))


def _split(source: Source) -> tuple[_Header, str]:
    text, limits = without_comments(source.text, _COMMENTS), source.limits
    header = _HEADER.search(text)
    if header is None:
        raise InputError("there is no hMETIS header, which is the numbers of hyperedges and of vertices.")
    line = line_at(text, header.start())
    if title := next(lines(text[: header.start()]), None):
        source.notes.append(
            f"the text above the header was skipped, from line {title[0]}: {shown(title[1])}."
        )
    text = text[header.start() :]
    if separator := re.match(r"\s*[0-9]+([,;]) ?[0-9]", text):  # saved by a spreadsheet
        text = text.replace(separator[1], " ")
    head, _, body = text.partition("\n")
    numbers = scan(head, line, limits.links + 3, limits).values[:4].tolist()
    M, N, form = [*numbers, 0, 0][:3]
    if len(numbers) not in (2, 3) or min(M, N) < 0 or form not in _FORMS:
        raise InputError(
            f"line {line}: {shown(head)} is no hMETIS header. That is the number of hyperedges, "
            "the number of vertices, and 1, 10 or 11 if there are weights."
        )
    limits.check_header(line, N, M)
    return _Header(M, N, *_FORMS[form], line), body
