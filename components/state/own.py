"""What a user has brought to the page."""

import functools
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import DEGREE

from .family import ALL_K


class Upload(NamedTuple):
    name: str
    data: bytes
    companion: bytes | None = None  # the second file of a format that has two


@dataclass(frozen=True)
class OwnData:
    graph: Hypergraph | None = None
    name: str = ""
    upload: Upload | None = None  # the last one, read or refused, kept so that it can be read another way
    wants_curve: bool = False
    table: Any = field(default=None, compare=False)  # of a sweep

    @functools.cached_property
    def ensemble(self) -> tuple[int, int] | None:
        """(K, L), if the regular ensemble's theory covers the hypergraph."""
        regular = self.graph and self.graph.regular
        return regular if regular and regular[0] in ALL_K and regular[1] <= DEGREE.high else None
