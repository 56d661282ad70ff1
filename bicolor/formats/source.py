"""What a format is given to recognise and to read."""

from dataclasses import dataclass, field

from .limits import Limits

HEAD = 2**16  # a format shows in this many characters


class Doubt(str):
    """A note that the input has a second reading, which would give another hypergraph."""


@dataclass(frozen=True)
class Source:
    text: str
    limits: Limits = field(default_factory=Limits)
    notes: list[str] = field(default_factory=list)
    chosen: str | None = None  # the format that the user asked for
    name: str = ""  # of the file
    companion: str | None = None  # the text of a second file
