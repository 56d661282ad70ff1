"""DIMACS graphs: a line ``p edge N M``, and a line ``e u v`` for each edge."""

import re

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from .assembly import assemble, check_graph, numbered_edges
from .integers import joined, scan, vertices_of
from .limits import Budget
from .source import Problem, Source
from .text import without_comments

_KINDS = ("edge", "edges", "col", "clq", "sp")
_COMMENTS = "cn%#"  # a line "n v w" gives a vertex's weight
_MARK = re.compile(r"\n[ \t]*[ea](?=[ \t])")
_WEIGHT = re.compile(r"(\n[ \t]+[0-9]+[ \t]+[0-9]+)[ \t]+[-+.0-9eE]+(?=[ \t]*(?:\n|\Z))")


def recognises(source: Source) -> bool:
    problem = source.problem()
    return problem is not None and problem.kind in _KINDS


def budget(source: Source) -> Budget:
    return Budget(min(8 * _problem(source).M, 2 * source.limits.links), _COMMENTS)


def parse(source: Source) -> Hypergraph:
    problem = _problem(source)
    body = _MARK.sub("\n", without_comments(source.text[problem.end :], _COMMENTS))
    if _WEIGHT.search(body, 0, 2**12):
        body = _WEIGHT.sub(r"\1", body)
        source.notes.append("the edges' weights are ignored.")
    rows = scan(body, problem.line, source.limits.links, source.limits)
    # Published files may list each edge in both directions, and count it once.
    if len(rows.lines) != 2 * problem.M:
        rows.check_count(problem.M, f"{problem.M} edges", problem.line)
    elif problem.M:
        source.notes.append(f"the header declares {problem.M} edges, and {len(rows.lines)} are listed.")
    rows.check_width(2, "an edge, as 'e 1 2'")
    listed = Hypergraph(problem.N, *vertices_of(rows, problem.N, problem.line))
    return assemble(listed, source.limits, source.notes)


def render(graph: Hypergraph) -> str:
    check_graph(graph, "A DIMACS graph")
    return f"p edge {graph.N} {graph.M}\n" + joined(["e", *edge] for edge in numbered_edges(graph))


def _problem(source: Source) -> Problem:
    problem = source.problem()
    if problem is None or problem.kind not in _KINDS:
        raise InputError("there is no header of a DIMACS graph, which is a line 'p edge VERTICES EDGES'.")
    source.limits.check_header(problem.line, problem.N, problem.M, 2 * problem.M)
    return problem
