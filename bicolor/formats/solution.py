"""Colourings as SAT solvers write them: signed numbers that end in 0, where positive means colour 1.

Number i stands for the hypergraph's i-th vertex. Where the vertices have labels of their own, comment
lines ``c label 3 "Cosette"`` record them, and a reader follows those.
"""

import json
import re

import numpy as np

from bicolor.hypergraph import Hypergraph, assigned
from bicolor.inputs import InputError
from bicolor.labels import shown
from bicolor.numerics.jit import Array

from . import colour_lists
from .integers import Rows, scan
from .limits import Limits
from .text import line_at, without_comments

_PER_LINE = 10
_VERDICT = re.compile(
    r"^[ \t]*(?:s[ \t]+)?(?:(UNSAT(?:ISFIABLE)?)|SAT(?:ISFIABLE)?|UNKNOWN|INDET(?:ERMINATE)?)[ \t,;]*$",
    re.MULTILINE | re.IGNORECASE,
)
_VALUES = re.compile(r"^[ \t]*[vV][ \t]", re.MULTILINE)
_ALL_BUT_VALUES = re.compile(r"^(?:[ \t]*[vV](?!\S)|.+)", re.MULTILINE)
_ALL_BUT_NUMBERS = re.compile(r"^(?![-+0-9 \t,;]*$).+", re.MULTILINE)
_LABEL = re.compile(r'^c label ([0-9]{1,9}) (".*")[ \t]*$', re.MULTILINE)


def parse(text: str, graph: Hypergraph, limits: Limits) -> Array:
    """From any form of a solution: those of ``colour_lists`` first, and then literals."""
    if (colours := colour_lists.parse(text, graph, limits)) is not None:
        return colours
    verdicts = list(_VERDICT.finditer(text))
    if refusal := next((verdict for verdict in verdicts if verdict[1]), None):
        raise InputError(f"line {line_at(text, refusal.start())} says {refusal[1]}: there is no colouring.")
    # Where there are 'v' lines or a verdict, nothing else that the solver printed matters.
    if _VALUES.search(text):
        numbers = _ALL_BUT_VALUES.sub("", text)
    else:
        numbers = without_comments(text, "c%#")
        numbers = _ALL_BUT_NUMBERS.sub("", numbers) if verdicts else re.sub(r"[\[\](),]", " ", numbers)
    numbers = without_comments(numbers, "c%#")
    if (colours := colour_lists.from_sequence(numbers, graph.N)) is not None:
        return colours
    literals = _literals(scan(numbers, 1, limits.links + 1, limits), graph.N)
    return assigned(graph, _vertices(text, graph)[np.abs(literals) - 1], literals > 0)


def render(graph: Hypergraph, colours: Array) -> str:
    violated = graph.violated(colours)
    out = ["s UNKNOWN", f"c violated hyperedges: {violated}"] if violated else ["s SATISFIABLE"]
    words = [*map(str, (np.arange(1, graph.N + 1) * np.where(colours, 1, -1)).tolist()), "0"]
    out += ["v " + " ".join(words[start : start + _PER_LINE]) for start in range(0, len(words), _PER_LINE)]
    out += [f"c label {number} {json.dumps(name)}" for number, name in enumerate(graph.names or (), 1)]
    return "\n".join(out) + "\n"


def _literals(rows: Rows, N: int) -> Array:
    values = rows.values
    if not values.size:
        raise InputError("the file holds no colouring: it has no 'v' lines of signed numbers.")
    if values.size > 2 and np.abs(values).max() <= 1:
        cause = "mixes 0 and −1" if values.size == N else f"has {values.size} values"
        raise InputError(f"the list of bits or spins {cause}, and the hypergraph has {N} vertices.")
    if (early := np.flatnonzero(values[:-1] == 0)).size:
        raise InputError(
            f"line {rows.line_of(early[0] + 1)} goes on after the closing 0. "
            "A solution file is one list of signed vertex numbers."
        )
    if (outside := np.flatnonzero(np.abs(values) > N)).size:
        raise InputError(
            f"line {rows.line_of(outside[0])} has variable {abs(values[outside[0]])}, "
            f"and the hypergraph has {N} vertices."
        )
    return values[values != 0]


def _vertices(text: str, graph: Hypergraph) -> Array:
    """The vertex for each of the file's numbers. A hypergraph without labels goes by the numbers alone."""
    vertices = np.arange(graph.N)
    index = {name: vertex for vertex, name in enumerate(graph.names or ())}
    for match in _LABEL.finditer(text) if index else ():
        try:
            vertices[int(match[1]) - 1] = index[json.loads(match[2])]
        except (LookupError, ValueError):
            raise InputError(
                f"line {line_at(text, match.start())}: {shown(match[0])} names no vertex of this hypergraph."
            ) from None
    return vertices
