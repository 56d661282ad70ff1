"""Hypergraphs and solutions as files. ``parse_*`` and ``*_bytes`` work in memory, the rest on disk.

A name's extension picks the format, and a further ``.gz`` compresses. Bad input raises InputError.
"""

import contextlib
import gzip
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from numpy.typing import ArrayLike

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import MAX_LINKS, InputError
from bicolor.numerics.jit import Array

from . import cnf, edgelist, hif, hmetis, solution
from .files import StrPath, read_bytes, write_atomically
from .limits import Limits
from .text import decode

_BY_EXTENSION = {".hgr": hmetis, ".hmetis": hmetis, ".cnf": cnf, ".dimacs": cnf, ".json": hif, ".hif": hif}


def parse_hypergraph(data: bytes, name: str, max_links: int = MAX_LINKS) -> Hypergraph:
    """The hypergraph in a file's bytes, with what the reader noticed in its ``notes``."""
    limits = Limits(max_links)
    with _naming(name):
        text, notes = decode(data, limits)
        graph: Hypergraph = _reader(name, text, notes).parse(text, limits, notes)
    return graph


def hypergraph_bytes(graph: Hypergraph, name: str) -> bytes:
    """What a file of this name would hold."""
    extension = _extension(name)
    module = _BY_EXTENSION.get(extension)
    text = module.render(graph) if module else edgelist.render(graph, extension)
    return _packed(text.encode(), name)


def parse_solution(data: bytes, name: str, graph: Hypergraph) -> Array:
    """One colour for each vertex, as uint8, from a solver's output."""
    limits = Limits(max(graph.N, 1_000_000))
    with _naming(name):
        return solution.parse(decode(data, limits)[0], graph, limits)


def solution_bytes(graph: Hypergraph, colouring: ArrayLike) -> bytes:
    """The SAT competition's form. A colouring that violates a hyperedge is marked ``s UNKNOWN``."""
    return solution.render(graph, colouring).encode()


def read_hypergraph(path: StrPath, max_links: int = MAX_LINKS) -> Hypergraph:
    """Read hMETIS (.hgr), DIMACS (.cnf), HIF (.json) or else one hyperedge a line, gzipped or not."""
    return parse_hypergraph(read_bytes(path, Limits(max_links)), Path(path).name, max_links)


def write_hypergraph(graph: Hypergraph, path: StrPath) -> None:
    """Write atomically, in the format that the extension names."""
    write_atomically(path, hypergraph_bytes(graph, Path(path).name))


def read_solution(path: StrPath, graph: Hypergraph) -> Array:
    """Read a SAT solver's output as one colour for each vertex."""
    return parse_solution(read_bytes(path, Limits()), Path(path).name, graph)


def write_solution(graph: Hypergraph, colouring: ArrayLike, path: StrPath) -> None:
    """Write a colouring atomically, in the SAT competition's form."""
    write_atomically(path, _packed(solution_bytes(graph, colouring), Path(path).name))


def _reader(name: str, text: str, notes: list[str]) -> ModuleType:
    if module := _BY_EXTENSION.get(_extension(name)):
        return module
    for title, module in (("DIMACS CNF", cnf), ("HIF", hif)):
        if module.recognises(text):
            notes.append(f"the file was read as {title}, by its content.")
            return module
    return edgelist


def _extension(name: str) -> str:
    return Path(name.lower().removesuffix(".gz")).suffix


def _packed(data: bytes, name: str) -> bytes:
    return gzip.compress(data, compresslevel=3, mtime=0) if name.lower().endswith(".gz") else data


@contextlib.contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
