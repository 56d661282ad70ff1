"""Hypergraphs and solutions as files. ``parse_*`` and ``*_bytes`` work in memory, the rest on disk.

A reader recognises the format, unless ``format`` names one of ``FORMATS``. A writer follows the name's
extension, and a further ``.gz``, ``.xz`` or ``.bz2`` compresses. Bad input raises InputError.
"""

import contextlib
import io
import os
import re
import sys
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import IO, Any

from bicolor.hypergraph import Hypergraph, as_colouring
from bicolor.inputs import MAX_LINKS, InputError, choose
from bicolor.numerics.jit import Array

from . import benson, colour_lists, registry, solution
from .files import StrPath, is_file, name_of, naming, opened, write_atomically
from .limits import Budget, Limits
from .listing import first_hyperedges as first_hyperedges
from .listing import listed_hyperedges as listed_hyperedges
from .objects import from_object
from .packing import PACKERS, is_packed, unpack, unpacked_chunks
from .source import Doubt, Source
from .text import characters, first_lines

FORMATS: Mapping[str, str] = MappingProxyType({name: each[0] for name, each in registry.BY_NAME.items()})


class InputWarning(UserWarning):
    """The work goes on, but perhaps not as meant: a file has a second reading, or a table is held open."""


def parse_hypergraph(
    data: bytes,
    name: str,
    max_links: int = MAX_LINKS,
    format: str | None = None,
    companion: bytes | None = None,
) -> Hypergraph:
    """The hypergraph in a file's bytes, with its ``format`` and with what the reader noticed in ``notes``.

    ``companion`` is the other file of Benson's pair.
    """
    other = None if companion is None else io.BytesIO(companion)
    return _hypergraph(io.BytesIO(data), name, Limits(max_links), _checked(format), other)


def read_hypergraph(path: Any, max_links: int = MAX_LINKS, *, format: str | None = None) -> Hypergraph:
    """The hypergraph in a file, given as a path or open, or in lists, a table or another library's object.

    Where the input has a second reading, an InputWarning says so, as does the hypergraph's ``notes``.
    """
    graph = read_quietly(path, max_links, format)
    for note in graph.notes if graph is not path else ():
        if isinstance(note, Doubt):
            message = re.sub(r"--format ([a-z-]+)", r'\g<0> (in Python, format="\1")', note)
            name = name_of(path) if is_file(path) else type(path).__name__
            warnings.warn(f"{name}: {message}", InputWarning, stacklevel=_callers_level())
    return graph


def read_quietly(path: Any, max_links: int = MAX_LINKS, format: str | None = None) -> Hypergraph:
    """``read_hypergraph``, for a caller that shows the notes."""
    limits, format = Limits(max_links), _checked(format)
    if not is_file(path):
        return from_object(path, Source("", limits, chosen=format))
    is_pair = isinstance(path, str | os.PathLike) and format in (None, "benson")
    partner = benson.partner(Path(path)) if is_pair else None
    second = opened(partner, limits) if partner else contextlib.nullcontext()
    with opened(path, limits) as file, second as other:
        return _hypergraph(file, name_of(path), limits, format, other)


def unpacked_size(data: bytes, max_links: int = MAX_LINKS) -> int:
    """The bytes that a file unpacks to, measured without keeping them. Raises InputError past the limit."""
    return sum(map(len, unpacked_chunks(io.BytesIO(data), Limits(max_links))))


def hypergraph_bytes(graph: Hypergraph, name: str, origin: str = "") -> bytes:
    """What a file of this name would hold. An hMETIS or CNF file opens with ``origin`` as a comment."""
    return _packed(registry.renderer(name, graph.signed, origin)(graph).encode(), name)


def write_hypergraph(graph: Any, path: StrPath) -> None:
    """Write atomically, in the format that the extension names."""
    write_atomically(path, hypergraph_bytes(read_hypergraph(graph), _written_name(path)))


def parse_solution(data: bytes, name: str, graph: Hypergraph) -> Array:
    """One colour for each vertex, as uint8."""
    return _solution(io.BytesIO(data), name, graph)


def read_solution(path: StrPath | IO[Any], graph: Any) -> Array:
    """Read a SAT solver's output, bits, spins or a table of labels as one colour for each vertex."""
    name, graph = name_of(path), read_hypergraph(graph)
    with opened(path, Limits()) as file:
        return _solution(file, name, graph)


def solution_bytes(graph: Hypergraph, colouring: Any, name: str = "") -> bytes:
    """A table or JSON if the name says so, and else the SAT competition's form."""
    extension, colours = registry.solution_extension(name), as_colouring(graph, colouring)
    if extension in registry.SEPARATORS:
        data = colour_lists.render_table(graph, colours, registry.SEPARATORS[extension])
    elif extension == ".json":
        data = colour_lists.render_json(graph, colours)
    else:
        data = solution.render(graph, colours).encode()
    return _packed(data, name)


def write_solution(graph: Any, colouring: Any, path: StrPath) -> None:
    """Write atomically: a table or JSON if the extension says so, and else as a SAT solver does."""
    write_atomically(path, solution_bytes(read_hypergraph(graph), colouring, _written_name(path)))


def _hypergraph(
    file: IO[bytes], name: str, limits: Limits, format: str | None, companion: IO[bytes] | None
) -> Hypergraph:
    def budget(head: bytes) -> Budget:
        source = Source(first_lines(head), limits, [], format, name, other)
        return registry.recognise(source, extension)[1].budget(source)

    with naming(name):
        extension, other = registry.extension_of(name, is_packed(file)), None
        if companion:
            other = characters(unpack(companion, limits, lambda _: benson.budget(Source("", limits))))[0]
        text, notes = characters(unpack(file, limits, budget))
        source = Source(text, limits, notes, format, name, other)
        found, reader = registry.recognise(source, extension)
        graph = reader.parse(source)
    return replace(graph, format=format or graph.format or found)


def _solution(file: IO[bytes], name: str, graph: Hypergraph) -> Array:
    limits = Limits(max(graph.N, 1_000_000))
    with naming(name):
        text = characters(unpack(file, limits, lambda _: Budget(20 * limits.links, "c")))[0]
        return solution.parse(text, graph, limits)


def _callers_level() -> int:
    """The stack level of the first caller outside this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "bicolor":
        level, frame = level + 1, frame.f_back
    return level


def _checked(format: str | None) -> str | None:
    return None if format is None else choose("format", str(format).lower(), FORMATS)


def _written_name(path: StrPath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Writing takes a path, and this is of type {type(path).__name__}.")
    return Path(path).name


def _packed(data: bytes, name: str) -> bytes:
    pack = next((pack for extension, pack in PACKERS.items() if name.lower().endswith(extension)), None)
    return pack(data) if pack else data
