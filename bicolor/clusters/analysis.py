"""All that is measured of one colouring."""

from collections.abc import Iterator
from dataclasses import dataclass

from numpy.typing import ArrayLike

from bicolor.display import facts_html
from bicolor.hypergraph import Hypergraph

from .profile import Profile, stream_profile
from .whitening import Whitening, whiten


@dataclass(frozen=True)
class Analysis:
    """A colouring that violates constraints lies in no cluster, and has neither whitening nor profile."""

    violated: int
    whitening: Whitening | None = None
    profile: Profile | None = None

    def _repr_html_(self) -> str:
        parts = (part._repr_html_() for part in (self.whitening, self.profile) if part)
        return facts_html("Analysis", {"violated constraints": self.violated}) + "".join(parts)


def stream_analysis(graph: Hypergraph, colouring: ArrayLike) -> Iterator[Analysis]:
    if violated := graph.violated(colouring):
        yield Analysis(violated)
        return
    whitening = whiten(graph, colouring)
    for profile in stream_profile(graph, colouring):
        yield Analysis(0, whitening, profile)
