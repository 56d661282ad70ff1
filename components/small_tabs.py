"""The two tabs on small instances."""

from typing import Any

from .layout import Tab


def touch(tab: Tab) -> list[Any]:
    return []


def exact(tab: Tab) -> list[Any]:
    return []
