"""The PACE challenges: a line ``p hs N M`` and M sets of vertices, or ``p ds N M`` and a graph's edges."""

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from .assembly import assemble, check_graph, numbered_edges
from .integers import joined, scan, vertices_of
from .limits import Budget
from .source import Problem, Source
from .text import without_comments

_GRAPHS = ("ds", "tw", "td", "tdp", "vc", "cep", "tww")
_KINDS = ("hs", "htd", *_GRAPHS)  # in "htd", a line starts with its hyperedge's number
_COMMENTS = "c%#"


def recognises(source: Source) -> bool:
    problem = source.problem()
    return problem is not None and problem.kind in _KINDS


def budget(source: Source) -> Budget:
    problem = _problem(source)
    return Budget(source.limits.links + (problem.kind == "htd") * problem.M, _COMMENTS)


def parse(source: Source) -> Hypergraph:
    problem = _problem(source)
    body = without_comments(source.text[problem.end :], _COMMENTS)
    rows = scan(body, problem.line, budget(source).cells, source.limits)
    rows.check_count(problem.M, f"{problem.M} hyperedges", problem.line)
    if problem.kind in _GRAPHS:
        rows.check_width(2, "an edge's two vertices")
    listed = Hypergraph(problem.N, *vertices_of(rows, problem.N, problem.line, skip=problem.kind == "htd"))
    return assemble(listed, source.limits, source.notes)


def render(graph: Hypergraph) -> str:
    check_graph(graph, "A PACE graph")
    return f"p ds {graph.N} {graph.M}\n" + joined(numbered_edges(graph))


def _problem(source: Source) -> Problem:
    problem = source.problem()
    if problem is None or problem.kind not in _KINDS:
        raise InputError("there is no PACE header, which is a line such as 'p hs VERTICES HYPEREDGES'.")
    source.limits.check_header(problem.line, problem.N, problem.M)
    return problem
