"""The parts of a picture. They are JSON as they stand, and ``browser/widgets/picture.ts`` mirrors them.

Colours are names from ``PALETTES``, or CSS colours. Sizes are in units of the type size. In texts, ``L_d``
and ``x_{ij}`` are subscripts and ``e^{N·s}`` is a superscript, so a user's own text belongs in ``file`` only.
"""

from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

# A mark or a point of a line has x and y; a box has left, right, bottom and top; a shape has xs and ys.
# It may override its layer's look, and may have a ``tip``. A click on it applies the settings in ``set``, or
# shows the run whose number is ``run``. Any other key is a column of its CSV.
Item = dict[str, Any]


class Axis(TypedDict):
    range: tuple[float, float]
    label: NotRequired[str]
    brief: NotRequired[str]  # in place of a label that does not fit
    column: NotRequired[str]  # its name in a CSV, where that is not the label
    ticks: NotRequired[Sequence[tuple[float, str]]]
    integer: NotRequired[bool]


class Look(TypedDict, total=False):
    colour: str | None
    fill: str | None
    alpha: float
    width: float
    dash: str  # "dashed", "dotted" or "dashdot"
    marker: str  # one of Bokeh's
    size: float


class Layer(Look, total=False):
    """It has one of ``boxes``, ``shapes``, ``lines`` and ``marks``. Only one with a name is in the CSV."""

    name: str
    legend: str
    boxes: Sequence[Item]
    shapes: Sequence[Item]
    lines: Sequence[Sequence[Item]]
    marks: Sequence[Item]


class Label(TypedDict):
    x: float
    y: float
    text: str
    sides: NotRequired[Sequence[str]]  # where to try it first, such as "ne"
    centred: NotRequired[bool]
    room: NotRequired[tuple[float, float]]  # a centred label is left out unless it fits this width and height
    ink: NotRequired[str]
    size: NotRequired[float]


class Name(TypedDict):
    """A name above the frame, such as a threshold's."""

    x: float
    text: str


class Picture(TypedDict, total=False):
    """With no layers, its message shows."""

    title: str
    detail: str
    file: str  # a user's name for the data, shown as it is
    footnote: str
    message: str
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    labels: Sequence[Label]
    top: Sequence[Name]
    bare: bool  # no axes
    grid: bool
    print_height: int  # of a saved figure, in pixels
    cursor: str  # a setting: an upright line follows it, and a click sets it to the nearest integer x
    records: Sequence[dict[str, Any]]  # the rows of its CSV, where those are not its layers' items
    facts: dict[str, Any]  # where it came from, for a saved file
