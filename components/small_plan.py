"""The computations of the tabs on small instances."""

from .runs import Request
from .settings import Settings


def small_requests(settings: Settings) -> dict[str, Request]:
    return {}
