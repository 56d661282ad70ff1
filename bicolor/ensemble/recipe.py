"""All that fixes one random instance, and the command that draws it again."""

from dataclasses import dataclass, replace

import numpy as np

from bicolor.hypergraph import Hypergraph, literal_colours, with_random_signs
from bicolor.numerics.jit import Array

from .base import Ensemble


@dataclass(frozen=True)
class Recipe:
    ensemble: Ensemble
    N: int
    seed: int
    planted: bool = False
    signed: bool = False

    def draw(self) -> tuple[Hypergraph, Array | None]:
        """The hypergraph, and the colouring that it was built around, if any."""
        if not self.planted:
            graph = self.ensemble.hypergraph(self.N, self.seed)
            return with_random_signs(graph, self.seed) if self.signed else graph, None
        graph, colouring = self.ensemble.planted(self.N, self.seed)
        return _with_satisfied_signs(graph, colouring, self.seed) if self.signed else graph, colouring

    @property
    def origin(self) -> str:
        """One line of ASCII, for a comment in the instance's file."""
        ensemble, L = self.ensemble, str(self.ensemble.L).removesuffix(".0")
        flags = f"--ensemble {ensemble.family} -K {ensemble.K} -L {L} -N {self.N} --seed {self.seed}"
        return (
            f"Drawn by: bicolor generate {flags}"
            + " --signed" * self.signed
            + " --planted FILE" * self.planted
        )


def _with_satisfied_signs(graph: Hypergraph, colouring: Array, seed: int) -> Hypergraph:
    """Each hyperedge's signs are uniform among those with which the colouring satisfies it."""
    rng, K = np.random.RandomState([seed, 2]), int(graph.sizes.max(initial=2))
    patterns = rng.randint(1, 2**K - 1, graph.M, dtype=np.int16)  # of the literals: all but the two constant
    literals = (patterns[:, None] >> np.arange(K, dtype=np.int16) & 1).astype(np.uint8).ravel()
    return replace(graph, signs=literals ^ literal_colours(graph, colouring))
