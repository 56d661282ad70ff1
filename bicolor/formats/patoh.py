"""PaToH: a header ``base N M links [weights [constraints]]``, M hyperedges, then any vertex weights."""

import re
from typing import NamedTuple

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from .assembly import assemble, numbered_edges
from .integers import joined, scan, vertices_of
from .limits import Budget
from .source import Source
from .text import count_words, line_at, without_comments

_COMMENTS = "%#"
_HEADER = re.compile(
    r"(?:\s*+[%#].*+)*+\s*+([01])" + r"[ \t]+([0-9]{1,18})" * 3 + r"(?:[ \t]+([0-3])(?:[ \t]+([0-9]{1,3}))?)?"
    r"[ \t]*(?:%.*)?(?:\n|\Z)"
)


class _Header(NamedTuple):
    base: int
    N: int
    M: int
    links: int
    edge_weights: bool
    vertex_weights: int  # how many there are in all
    line: int
    end: int

    @property
    def numbers(self) -> int:
        return self.links + self.edge_weights * self.M + self.vertex_weights


def has_header(source: Source) -> bool:
    return _header(source) is not None


def recognises(source: Source) -> bool:
    """By a first line that agrees with all the rest, which few lists do by chance."""
    header = _header(source)
    if header is None:
        return False
    if (
        count_words(without_comments(source.text[header.end :], _COMMENTS), " \t", header.numbers)
        != header.numbers
    ):
        return False
    try:
        parse(Source(source.text))
    except InputError:
        return False
    return True


def budget(source: Source) -> Budget:
    return Budget(_checked_header(source).numbers, _COMMENTS)


def parse(source: Source) -> Hypergraph:
    header, limits = _checked_header(source), source.limits
    base, N, M, links, edge_weights, vertex_weights, line, end = header
    body = without_comments(source.text[end:], _COMMENTS)
    rows = scan(body, line + 1, limits.links + header.numbers - links, limits)
    if not vertex_weights or len(rows.lines) < M:
        rows.check_count(M, f"{M} hyperedges", line)
    offsets, members = vertices_of(rows.first(M), N, line, base, skip=edge_weights)
    if len(members) != links or len(rows.values) != header.numbers:
        raise InputError(
            f"line {line}: the header declares {links} pins and {header.numbers - links} weights, "
            f"but {len(members)} and {len(rows.values) - len(members)} follow."
        )
    if header.numbers > links:
        source.notes.append("the weights are ignored.")
    names = None if base else tuple(map(str, range(N)))
    return assemble(Hypergraph(N, offsets, members, names), limits, source.notes)


def render(graph: Hypergraph) -> str:
    return f"1 {graph.N} {graph.M} {len(graph.members)}\n" + joined(numbered_edges(graph))


def _header(source: Source) -> _Header | None:
    found = _HEADER.match(source.text)
    if found is None:
        return None
    base, N, M, links, scheme, constraints = (int(number or 0) for number in found.groups())
    line = line_at(source.text, found.start(1))
    return _Header(base, N, M, links, scheme >= 2, scheme % 2 * N * (constraints or 1), line, found.end())


def _checked_header(source: Source) -> _Header:
    header = _header(source)
    if header is None:
        raise InputError("there is no PaToH header, which is 0 or 1 and the numbers of cells, nets and pins.")
    source.limits.check_header(header.line, header.N, header.M, header.links)
    return header
