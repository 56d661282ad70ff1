"""What the rest of the lab knows of a user's algorithm."""

from collections.abc import Generator, Mapping
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError, Parameter
from bicolor.solvers.attempt import Attempt

Attempts = Generator[Attempt, None, None]
SLICE = 0.03  # seconds between two snapshots


class AlgorithmError(InputError):
    """A user's algorithm raised an exception, crashed, or gave something that is no colouring."""


class Custom:
    """A user's algorithm. This class itself is only the name of one, as a stored result keeps it.

    Two are equal if they have the same name and the same ``code``, which is a digest.
    """

    parameters: tuple[Parameter, ...] = ()  # those of its keywords that have a number for a default

    def __init__(self, name: str, code: str = "") -> None:
        self.name = self.__name__ = name
        self.code = code

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<algorithm {self.name} {self.code}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Custom) and (self.name, self.code) == (other.name, other.code)

    def __hash__(self) -> int:
        return hash((self.name, self.code))

    def takes(self, parameter: str) -> bool:
        return False

    def checked(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The given parameters, if the algorithm takes them."""
        if given:
            raise InputError(f"{min(given)} is no parameter of {self.name}, which takes no parameters.")
        return {}

    def attempts(self, graph: Hypergraph, seed: int, limit: float, values: Mapping[str, Any]) -> Attempts:
        """Snapshots of one search. The last has a failure, unless its colouring violates nothing."""
        raise InputError(f"{self.name} is a user's algorithm, and its code is not here.")


def unstarted(graph: Hypergraph) -> Attempt:
    """Until an algorithm gives a colouring, every vertex has colour 0."""
    colouring = np.zeros(graph.N, np.uint8)
    violated = graph.violated(colouring)
    return Attempt(colouring, violated, violated, 0, 0, "start")
