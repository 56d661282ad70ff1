"""Hypergraphs and solutions as files."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from bicolor.hypergraph import Hypergraph, as_colouring
from bicolor.inputs import MAX_LINKS, InputError
from bicolor.numerics.jit import Array


def parse_hypergraph(data: bytes, name: str, max_links: int = MAX_LINKS) -> Hypergraph:
    try:
        head, *rows = [list(map(int, line.split())) for line in data.splitlines() if line.strip()]
        (_, N) = head
    except ValueError:
        raise InputError(f"{name} is no unweighted hMETIS file.") from None
    if sum(map(len, rows)) > max_links:
        raise InputError(f"{name} has more than {max_links} links.")
    return Hypergraph.from_edges(([vertex - 1 for vertex in row] for row in rows), N)


def hypergraph_bytes(graph: Hypergraph, name: str) -> bytes:
    rows = (" ".join(str(vertex + 1) for vertex in edge) + "\n" for edge in graph.edges())
    return f"{graph.M} {graph.N}\n{''.join(rows)}".encode()


def parse_solution(data: bytes, name: str, graph: Hypergraph) -> Array:
    signed = [int(word) for line in data.splitlines() if line[:1] == b"v" for word in line.split()[1:]]
    return as_colouring(graph, [number > 0 for number in sorted(filter(None, signed), key=abs)])


def solution_bytes(graph: Hypergraph, colouring: ArrayLike) -> bytes:
    signed = np.arange(1, graph.N + 1) * np.where(colouring, 1, -1)
    status = "UNKNOWN" if graph.violated(colouring) else "SATISFIABLE"
    return f"s {status}\nv {' '.join(map(str, signed))} 0\n".encode()


def read_hypergraph(path: Path) -> Hypergraph:
    return parse_hypergraph(path.read_bytes(), path.name)


def write_hypergraph(graph: Hypergraph, path: Path) -> None:
    path.write_bytes(hypergraph_bytes(graph, path.name))


def read_solution(path: Path, graph: Hypergraph) -> Array:
    return parse_solution(path.read_bytes(), path.name, graph)


def write_solution(graph: Hypergraph, colouring: ArrayLike, path: Path) -> None:
    path.write_bytes(solution_bytes(graph, colouring))
