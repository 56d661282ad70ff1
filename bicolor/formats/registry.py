"""Every format by name, and which one a text or a file's name calls for."""

import functools
from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple, Protocol

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from . import benson, cnf, dimacs_graph, foreign, hif, hmetis, json_lists, matrix_market, pace, patoh
from .delimited import edgelist, incidence, matrix
from .limits import Budget
from .packing import PACKERS
from .source import Source


class Reader(Protocol):
    """A format's module."""

    def budget(self, source: Source) -> Budget:
        """What a whole file may hold, given its first part."""

    def parse(self, source: Source) -> Hypergraph: ...


class Format(NamedTuple):
    title: str
    reader: Reader


BY_NAME = {
    "list": Format("One hyperedge a line", edgelist),
    "table": Format("One hyperedge a line, under a header", edgelist),
    "indexed": Format("One hyperedge a line, after its name", edgelist),
    "names": Format("One hyperedge a line, every cell a name", edgelist),
    "incidence": Format("Incidence table: a vertex and its hyperedge", incidence),
    "matrix": Format("0/1 matrix: a row is a hyperedge", matrix),
    matrix_market.TRANSPOSED: Format("0/1 matrix: a row is a vertex", matrix),
    "hmetis": Format("hMETIS", hmetis),
    "patoh": Format("PaToH", patoh),
    "pace": Format("PACE", pace),
    "cnf": Format("DIMACS CNF", cnf),
    "nae": Format("Not-all-equal clauses, each listed once", cnf),
    "dimacs-graph": Format("DIMACS graph", dimacs_graph),
    "mtx": Format("Matrix Market", matrix_market),
    "hif": Format("HIF", hif),
    "json": Format("JSON lists", json_lists),
    "benson": Format("Benson's simplices and nverts", benson),
}

_Renderer = Callable[[Hypergraph], str]
_SIGNED = (("mtx", matrix_market), ("cnf", cnf), ("pace", pace), ("dimacs-graph", dimacs_graph), ("hif", hif))
_UNSIGNED = (("json", json_lists), ("benson", benson), ("patoh", patoh), ("incidence", incidence))
# These extensions rule a list out. Any other leaves the choice to the content.
_BINDING = {
    **dict.fromkeys((".hgr", ".hmetis"), "hmetis"),
    **dict.fromkeys((".cnf", ".dimacs"), "cnf"),
    ".json": "json",
    ".hif": "hif",
}
_RENDERERS: dict[str, _Renderer] = {
    **dict.fromkeys((".hgr", ".hmetis"), hmetis.render),
    **dict.fromkeys((".cnf", ".dimacs"), cnf.render),
    **dict.fromkeys((".json", ".hif"), hif.render),
    **dict.fromkeys((".u", ".patoh"), patoh.render),
    **dict.fromkeys((".col", ".clq"), dimacs_graph.render),
    ".gr": pace.render,
    ".mtx": matrix_market.render,
}
SEPARATORS = {".csv": ",", ".tsv": "\t"}


def recognise(source: Source, extension: str) -> str:
    """The name of the format to read a text in. A format's own header outranks the extension."""
    if source.chosen:
        return source.chosen
    if extension not in _BINDING and edgelist.recognises(source):
        return "list"
    if signed := next((name for name, module in _SIGNED if module.recognises(source)), None):
        return signed
    if _RENDERERS.get(extension) is patoh.render and patoh.has_header(source):
        return "patoh"
    if extension in _BINDING:
        return _BINDING[extension]
    return next((name for name, module in _UNSIGNED if module.recognises(source)), "list")


def extension_of(name: str, packed: bool = True) -> str:
    """In lower case, and before that of a compression, if the file has one."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in (PACKERS if packed else (".gz",)) else path.suffix


def renderer(name: str) -> _Renderer:
    """What writes a hypergraph under this name."""
    extension = extension_of(name)
    if extension not in _RENDERERS and foreign.is_foreign(extension):
        raise InputError(
            f"Cannot write {name}: bicolor writes no {extension} files. "
            "Use .hgr, .cnf, .json, .mtx, .u, .csv, .tsv or .txt."
        )
    return _RENDERERS.get(extension) or functools.partial(
        edgelist.render, separator=SEPARATORS.get(extension, " ")
    )


def solution_extension(name: str) -> str:
    extension = extension_of(name)
    if extension != ".json" and (extension in _RENDERERS or foreign.is_foreign(extension)):
        raise InputError(f"Cannot write {name}: a solution is no {extension} file. Use .sol, .csv or .json.")
    return extension
