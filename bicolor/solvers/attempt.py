"""What is known of a search so far, whoever's algorithm makes it."""

from dataclasses import dataclass, replace

from bicolor.numerics.jit import Array

from .protocol import Conflict

OUT_OF_TIME = "the time limit of {:g} s ran out"


@dataclass(frozen=True, eq=False)
class Attempt:
    """A search so far. Only its last snapshot can be solved, or have a reason for failing."""

    colouring: Array  # the best so far
    violated: int  # by that colouring
    current: int  # violated by the search's present state
    sweeps: float  # of a user's function: the colourings that it has given
    seconds: float  # without compilation, and without the time for which the search is left suspended
    stage: str
    solved: bool = False
    failure: str = ""
    timed_out: bool = False  # the time limit ended it, so the result depends on the machine and its load
    conflict: Conflict | None = None

    @property
    def impossible(self) -> bool:
        """Whether it is proved that no colouring exists."""
        return self.conflict is not None

    def out_of_time(self, limit: float) -> "Attempt":
        return replace(self, failure=OUT_OF_TIME.format(limit), timed_out=True)
