"""What a format is given to recognise and to read."""

import re
from dataclasses import dataclass, field

from .limits import Limits
from .text import line_at

HEAD = 2**16  # a format shows in this many characters

_PROBLEM = re.compile(
    r"^[ \t]*p[ \t]+([a-z]+)[ \t]+([0-9]{1,30})[ \t]+([0-9]{1,30})\b.*", re.MULTILINE | re.IGNORECASE
)


@dataclass(frozen=True)
class Problem:
    """The line 'p KIND N M' of DIMACS and PACE files, and where the text goes on after it."""

    kind: str
    N: int
    M: int
    line: int
    end: int


@dataclass(frozen=True)
class Source:
    text: str
    limits: Limits = field(default_factory=Limits)
    notes: list[str] = field(default_factory=list)
    chosen: str | None = None  # the format that the user asked for
    companion: str | None = None  # the text of a second file

    def problem(self) -> Problem | None:
        found = _PROBLEM.search(self.text, 0, HEAD)
        if found is None:
            return None
        line = line_at(self.text, found.start())
        return Problem(found[1].lower(), int(found[2]), int(found[3]), line, found.end())
