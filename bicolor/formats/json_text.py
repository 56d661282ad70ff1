"""JSON, loaded within the limits."""

import json
from typing import Any

from bicolor.inputs import InputError

from .limits import Budget, Limits
from .source import Source

_MARKS = ",{["  # each becomes an object in memory


def budget(source: Source) -> Budget:
    """Three marks of an incidence make two cells."""
    return Budget(_most_values(source.limits) * 2 // 3, separators=_MARKS + "]}")


def load(text: str, limits: Limits) -> Any:
    if sum(map(text.count, _MARKS)) > _most_values(limits):
        raise InputError(f"the JSON holds too many values for the limit of {limits.links} links.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number that is too long.") from None


def _most_values(limits: Limits) -> int:
    """An incidence of HIF takes three, or six with attributes."""
    return 10_000 + 12 * min(limits.links, 10_000_000)
