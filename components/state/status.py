"""What a lab is busy with, in words."""

from typing import Any

from bicolor.numerics.jit import is_compiling

from ..machine.warming import is_warming
from .bench import RUNS_AT_A_TIME, Bench

_TITLES = {
    **dict.fromkeys(("curve", "point", "pinned", "own ensemble"), "Σ(s)"),
    "family": "the curves of other L",
    **dict.fromkeys(("phases", "tables"), "thresholds"),
    "map": "the map",
    **dict.fromkeys(("sampled", "sampled point"), "population"),
    "distance": "s at d",
    "own curve": "your Σ(s)",
    "file": "the file",
    **dict.fromkeys(("scene", "census", "growth"), "the small instance"),
}


def _searches(count: int) -> str:
    return "1 search" if count == 1 else f"{count} searches"


def status_of(bench: Bench) -> dict[str, Any]:
    """``action`` is what the button beside the text does; ``progress`` is None where it is not known."""
    active = {name: state for name, state in bench.states.items() if not state.done}
    halted = len(bench.held.halted)
    if not active:
        if halted or any(state.stopped for state in bench.states.values()):
            left = f", with {_searches(halted)} left" if halted else ""
            return {"text": f"Stopped{left}.", "action": "resume", "progress": 0}
        failed = any(state.error for state in bench.states.values())
        return {
            "text": "Not all could be computed." if failed else "Up to date.",
            "action": "",
            "progress": 0,
        }
    parts = list(dict.fromkeys(title for name, title in _TITLES.items() if name in active))
    if searches := min(len(bench.held.waiting), RUNS_AT_A_TIME):
        queued = len(bench.held.waiting) - searches
        parts.append(_searches(searches) + (f" ({queued} more queued)" if queued else ""))
    if any(name.startswith("attempt ") for name in active):
        parts.append("the frontier")
    text = f"Computing {', '.join(parts)}".strip() + "…"
    if is_compiling() or is_warming():
        return {"text": "Compiling, on the first start only…", "action": "stop", "compiling": True}
    if place := min(filter(None, (state.queue_place for state in active.values())), default=0):
        text += f" Waiting for memory: number {place} in the queue."
    elif others := bench.others_at_work():
        text += " Taking turns with " + ("1 other page." if others == 1 else "other pages.")
    shares = [getattr(state.snapshot, "progress", None) for state in active.values()]
    known = [round(share, 2) for share in shares if share is not None]
    return {"text": text, "action": "stop", "progress": min(known, default=None)}
