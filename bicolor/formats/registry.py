"""Every format by name, and which one a text or a file's name calls for."""

import functools
from collections.abc import Callable
from pathlib import PurePath
from typing import Protocol

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from . import benson, cnf, counted, foreign, hif, json_lists, matrix_market
from .delimited import edgelist, incidence, matrix
from .limits import Budget
from .packing import PACKERS
from .source import HEAD, Doubt, Source


class Reader(Protocol):
    def budget(self, source: Source) -> Budget:
        """What a whole file may hold, given its first part."""

    def parse(self, source: Source) -> Hypergraph: ...


BY_NAME: dict[str, tuple[str, Reader]] = {
    "list": ("One hyperedge a line", edgelist),
    "table": ("One hyperedge a line, under a header", edgelist),
    "indexed": ("One hyperedge a line, after its name", edgelist),
    "names": ("One hyperedge a line, every cell a name", edgelist),
    "incidence": ("Incidence table: a vertex and its hyperedge", incidence),
    "matrix": ("0/1 matrix: a row is a hyperedge", matrix),
    matrix_market.TRANSPOSED: ("0/1 matrix: a row is a vertex", matrix),
    "hmetis": ("hMETIS", counted.HMETIS),
    "patoh": ("PaToH", counted.PATOH),
    "pace": ("PACE", counted.PACE),
    "cnf": ("DIMACS CNF", cnf),
    "nae": ("Not-all-equal clauses, each listed once", edgelist),
    "dimacs-graph": ("DIMACS graph", counted.GRAPH),
    "mtx": ("Matrix Market", matrix_market),
    "hif": ("HIF", hif),
    "json": ("JSON lists", json_lists),
    "benson": ("Benson's simplices and nverts", benson),
}
SEPARATORS = {".csv": ",", ".tsv": "\t"}

# These extensions rule a list out. Any other leaves the choice to the content.
_BINDING = {
    ".hgr": "hmetis",
    ".hmetis": "hmetis",
    ".cnf": "cnf",
    ".dimacs": "cnf",
    ".json": "json",
    ".hif": "hif",
}
_RENDERERS: dict[str, Callable[[Hypergraph], str]] = {
    **dict.fromkeys((".hgr", ".hmetis"), counted.render_hmetis),
    **dict.fromkeys((".cnf", ".dimacs"), cnf.render),
    **dict.fromkeys((".json", ".hif"), hif.render),
    **dict.fromkeys((".u", ".patoh"), counted.render_patoh),
    **dict.fromkeys((".col", ".clq"), lambda graph: counted.render_graph(graph, "edge", "e ")),
    ".gr": lambda graph: counted.render_graph(graph, "ds"),
    ".mtx": matrix_market.render,
}
_COMMENT_MARKS = {"hmetis": "%", "cnf": "c"}


def recognise(source: Source, extension: str) -> tuple[str, Reader]:
    """The format of a text, and its reader, which for clauses and matrices depends on their layout."""
    name = source.chosen or _recognised(source, extension)
    if name == "nae" and json_lists.recognises(source):
        return name, json_lists
    if name == "nae" and cnf.holds_clauses(source):
        return name, cnf
    reader = BY_NAME[name][1]
    return name, matrix_market if reader is matrix and matrix_market.BANNER.match(source.text) else reader


def _recognised(source: Source, extension: str) -> str:
    """A format's own header outranks the extension, and that outranks a likeness."""
    if extension not in _BINDING and edgelist.recognises(source):
        return "list"
    for name, is_declared in (
        ("mtx", matrix_market.BANNER.match(source.text)),
        ("cnf", cnf.recognises(source)),
        ("pace", counted.PACE_LINE.search(source.text, 0, HEAD)),
        ("dimacs-graph", counted.GRAPH_LINE.search(source.text, 0, HEAD)),
        ("hif", hif.recognises(source)),
        ("patoh", extension in (".u", ".patoh") and counted.is_patoh(source, by_name=True)),
    ):
        if is_declared:
            return name
    if extension in _BINDING:
        return _BINDING[extension]
    if json_lists.recognises(source):
        return "json"
    if benson.recognises(source):
        return "benson"
    if counted.is_patoh(source):
        source.notes.append(Doubt("the first line fits as PaToH's header. If it is not, use --format list."))
        return "patoh"
    return "incidence" if incidence.recognises(source) else "list"


def extension_of(name: str, packed: bool = True) -> str:
    """In lower case, and before that of a compression, if the file has one."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in (PACKERS if packed else (".gz",)) else path.suffix


def renderer(name: str, signed: bool = False, origin: str = "") -> Callable[[Hypergraph], str]:
    """What writes a hypergraph under this name. In hMETIS and CNF, ``origin`` is the first comment."""
    extension = extension_of(name)
    if extension not in _RENDERERS and foreign.is_foreign(extension):
        raise InputError(
            f"Cannot write {name}: bicolor writes no {extension} files. "
            "Use .hgr, .cnf, .json, .mtx, .u, .csv, .tsv or .txt."
        )
    render = _RENDERERS.get(extension) or functools.partial(edgelist.render, SEPARATORS.get(extension, " "))
    if signed and render is not cnf.render:
        raise InputError(f"Cannot write {name}: some links are negated, and only a .cnf file holds signs.")
    mark = _COMMENT_MARKS.get(_BINDING.get(extension, ""))
    comments = "".join(f"{mark} {line}\n" for line in origin.splitlines() if mark)
    return lambda graph: comments + render(graph)


def solution_extension(name: str) -> str:
    extension = extension_of(name)
    if extension != ".json" and (extension in _RENDERERS or foreign.is_foreign(extension)):
        raise InputError(f"Cannot write {name}: a solution is no {extension} file. Use .sol, .csv or .json.")
    return extension
