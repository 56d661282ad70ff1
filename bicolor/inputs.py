"""Declared numeric inputs. Checks, command-line flags and widgets all come from one declaration."""

import math
import numbers
from dataclasses import dataclass
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause, and is fit to show to a user."""


@dataclass(frozen=True)
class Parameter:
    """A number with its allowed range. It is an integer if its default is one."""

    name: str
    default: float
    low: float
    high: float
    meaning: str

    @property
    def integer(self) -> bool:
        return isinstance(self.default, int)

    @property
    def allowed(self) -> str:
        kind = "an integer" if self.integer else "a number"
        return f"{kind} from {self.low:.12g} to {self.high:.12g}"

    def check(self, value: Any) -> Any:
        """The value, which may be text, as an int or a float. Raises InputError outside the range."""
        number = _as_number(value)
        if not self.low <= number <= self.high or (self.integer and number != int(number)):
            shown = "(empty)" if value is None or value == "" else str(value)[:40]
            raise InputError(f"{self.name} = {shown} is not allowed: it must be {self.allowed}.")
        return int(number) if self.integer else float(number)


def _as_number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan


def choose(name: str, value: str, options: Any) -> str:
    """The value, if it is one of the options."""
    if value not in options:
        raise InputError(f"{name} = {str(value)[:40]} is not allowed: choose from {', '.join(options)}.")
    return value


MAX_LINKS = 50_000_000

EDGE_SIZE = Parameter("K", 6, 3, 10, "Variables in each constraint")
DEGREE = Parameter("L", 121, 1, 10_000, "Constraints on each variable")
PARISI = Parameter("m", 1.0, -2, 12, "Parisi parameter: clusters are weighted by their size to the power m")
POPULATION = Parameter("N_p", 20_000, 10, 1_000_000, "Cavity fields in a population")
VERTICES = Parameter("N", 10_000, 3, 10_000_000, "Variables")
SEED = Parameter("seed", 1, 0, 2**32 - 1, "Seed of the random numbers")
TIME_LIMIT = Parameter("time limit", 600.0, 0.001, 10_000_000, "Seconds that one search may take")
RUNS = Parameter("runs", 5, 1, 1000, "Runs of each algorithm")
WORKERS = Parameter("workers", 1, 1, 1024, "Runs at a time")
