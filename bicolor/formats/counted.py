"""hMETIS, PaToH, PACE and DIMACS graphs: a header of counts, a hyperedge a line, then any vertex weights."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown

from .assembly import assemble, numbered_lines
from .integers import Rows, scan
from .limits import Budget
from .source import HEAD, Source
from .text import count_words, line_at, skip_title, without_comments

_PATOH = re.compile(
    r"(?:\s*+[%#].*+)*+\s*+([01])" + r"[ \t]+([0-9]{1,18})" * 3 + r"(?:[ \t]+([0-3])(?:[ \t]+([0-9]{1,3}))?)?"
    r"[ \t]*(?:%.*)?(?=\n|\Z)"
)
_PROBLEM = r"(?im)^[ \t]*p[ \t]+({})[ \t]+([0-9]{{1,30}})[ \t]+([0-9]{{1,30}})\b.*"
PACE_LINE = re.compile(_PROBLEM.format("hs|htd|ds|tw|td|tdp|vc|cep|tww"))
GRAPH_LINE = re.compile(_PROBLEM.format("edges?|col|clq|sp"))
_EDGE_MARK = re.compile(r"\n[ \t]*[ea](?=[ \t])")
_EDGE_WEIGHT = re.compile(r"(\n[ \t]+[0-9]+[ \t]+[0-9]+)[ \t]+[-+.0-9eE]+(?=[ \t]*(?:\n|\Z))")


class Header(NamedTuple):
    N: int
    M: int
    line: int
    body: str  # from the end of the header's line, without comments
    leading: bool = False  # each hyperedge's line opens with its weight or its number
    vertex_weights: int = 0  # how many follow the hyperedges
    links: int | None = None  # if the header declares them
    base: int = 1  # the first vertex
    pairs: bool = False  # it is a graph

    @property
    def others(self) -> int:
        """The numbers in the body that are no vertices."""
        return self.leading * self.M + self.vertex_weights


class Reader(NamedTuple):
    header: Callable[[Source], Header]
    comments: str
    cells_per_link: int = 1

    def budget(self, source: Source) -> Budget:
        return Budget(self.cells_per_link * source.limits.links + self._checked(source).others, self.comments)

    def parse(self, source: Source) -> Hypergraph:
        header, limits = self._checked(source), source.limits
        N, M, line, base = header.N, header.M, header.line, header.base
        rows = scan(header.body, line, limits.links + header.others, limits)
        weights = len(rows.values) - rows.offsets[min(M, len(rows.lines))]
        if len(rows.lines) < M or weights != header.vertex_weights:
            more = f" and {header.vertex_weights} vertex weights" if header.vertex_weights else ""
            found = f"{len(rows.lines)} lines" + (f", with {weights} such weights," if more else "")
            raise InputError(f"line {line}: the header declares {M} hyperedges{more}, but {found} follow.")
        edges = Rows(rows.values[: rows.offsets[M]], rows.offsets[: M + 1], rows.lines[:M])
        if header.leading:
            offsets = edges.offsets - np.arange(M + 1)
            edges = Rows(np.delete(edges.values, edges.offsets[:-1]), offsets, edges.lines)
        members, sizes = edges.values, np.diff(edges.offsets)
        if (bad := np.flatnonzero(sizes != 2 if header.pairs else sizes == 0)).size:
            wanted = "an edge's two vertices" if header.pairs else "a vertex after its weight or number"
            raise InputError(f"line {edges.lines[bad[0]]} must hold {wanted}.")
        if header.links not in (None, len(members)):
            raise InputError(
                f"line {line}: the header declares {header.links} pins, but {len(members)} follow."
            )
        if members.size and not base <= members.min() <= members.max() < base + N:
            outside = int(((members < base) | (members >= base + N)).argmax())
            raise InputError(
                f"line {edges.line_of(outside)} has vertex {members[outside]}, "
                f"but by the header on line {line} the vertices are {base} to {base + N - 1}."
            )
        members = np.subtract(members, base, dtype=np.int32, casting="unsafe")
        names = None if base else tuple(map(str, range(N)))
        return assemble(Hypergraph(N, edges.offsets, members, names, lines=edges.lines), source)

    def _checked(self, source: Source) -> Header:
        header = self.header(source)
        source.limits.check_header(header.line, header.N, header.M, header.links or 0)
        return header


def _hmetis(source: Source) -> Header:
    """``M N [form]``, where 1 stands for weights of hyperedges, and 10 for those of vertices."""
    text = without_comments(source.text, "%#")
    found = re.search(r"^[^\S\n]*[-+0-9].*", text, re.MULTILINE)
    if found is None:
        raise InputError("there is no hMETIS header, which is the numbers of hyperedges and of vertices.")
    skip_title(text[: found.start()], source.notes)
    line, head, body = line_at(text, found.start()), found[0], text[found.end() :]
    if separator := re.match(r"\s*[0-9]+([,;]) ?[0-9]", head):  # saved by a spreadsheet
        head, body = head.replace(separator[1], " "), body.replace(separator[1], " ")
    numbers = scan(head, line, source.limits.links + 3, source.limits).values[:4].tolist()
    M, N, form = [*numbers, 0, 0][:3]
    if len(numbers) not in (2, 3) or min(M, N) < 0 or form not in (0, 1, 10, 11):
        raise InputError(
            f"line {line}: {shown(head)} is no hMETIS header. That is the number of hyperedges, "
            "the number of vertices, and 1, 10 or 11 if there are weights."
        )
    source.notes.extend(["the weights are ignored."] if form else [])
    return Header(N, M, line, body, form % 10 == 1, form // 10 * N)


def _patoh(source: Source) -> Header:
    """``base N M links [weights [constraints]]``."""
    found = _PATOH.match(source.text)
    if found is None:
        raise InputError("there is no PaToH header, which is 0 or 1 and the numbers of cells, nets and pins.")
    base, N, M, links, scheme, constraints = (int(number or 0) for number in found.groups())
    line, body = line_at(source.text, found.start(1)), without_comments(source.text[found.end() :], "%#")
    source.notes.extend(["the weights are ignored."] if scheme else [])
    return Header(N, M, line, body, scheme >= 2, scheme % 2 * N * (constraints or 1), links, base)


def _pace(source: Source) -> Header:
    """``p hs N M`` and M sets, ``p htd N M`` and M numbered sets, or ``p ds N M`` and a graph's edges."""
    kind, header = _problem(source, PACE_LINE, "p hs VERTICES HYPEREDGES", "c%#")
    return header._replace(leading=kind == "htd", pairs=kind not in ("hs", "htd"))


def _graph(source: Source) -> Header:
    """``p edge N M``, and a line ``e u v`` for each edge. A line ``n v w`` gives a vertex's weight."""
    header = _problem(source, GRAPH_LINE, "p edge VERTICES EDGES", "cn%#")[1]
    body, M = _EDGE_MARK.sub("\n", header.body), header.M
    if _EDGE_WEIGHT.search(body, 0, 2**12):
        body = _EDGE_WEIGHT.sub(r"\1", body)
        source.notes.append("the edges' weights are ignored.")
    if M and count_words(body, " \t", 4 * M) == 4 * M:  # published files may list both directions
        source.notes.append(f"the header declares {M} edges, and {2 * M} are listed.")
        M *= 2
    return header._replace(M=M, body=body, pairs=True)


def _problem(source: Source, pattern: re.Pattern[str], example: str, comments: str) -> tuple[str, Header]:
    found = pattern.search(source.text, 0, HEAD)
    if found is None:
        raise InputError(f"there is no header, which is a line such as '{example}'.")
    line, body = line_at(source.text, found.start()), without_comments(source.text[found.end() :], comments)
    return found[1].lower(), Header(int(found[2]), int(found[3]), line, body)


HMETIS, PATOH = Reader(_hmetis, "%#"), Reader(_patoh, "%#")
PACE, GRAPH = Reader(_pace, "c%#"), Reader(_graph, "cn%#", cells_per_link=2)


def is_patoh(source: Source, by_name: bool = False) -> bool:
    """By a header, which must agree with all the rest unless the file's name vouches for it."""
    try:
        header = _patoh(trial := Source(source.text))
        numbers = (header.links or 0) + header.others
        return by_name or (count_words(header.body, " \t", numbers) == numbers and bool(PATOH.parse(trial)))
    except InputError:
        return False


def render_hmetis(graph: Hypergraph) -> str:
    return f"{graph.M} {graph.N}\n" + numbered_lines(graph)


def render_patoh(graph: Hypergraph) -> str:
    return f"1 {graph.N} {graph.M} {len(graph.members)}\n" + numbered_lines(graph)


def render_graph(graph: Hypergraph, kind: str, mark: str = "") -> str:
    if (other := np.flatnonzero(graph.sizes != 2)).size:
        raise InputError(
            f"A graph's file holds only edges of two vertices, and hyperedge {other[0] + 1} has "
            f"{graph.sizes[other[0]]}. Write hMETIS (.hgr) instead."
        )
    return f"p {kind} {graph.N} {graph.M}\n" + numbered_lines(graph, mark)
