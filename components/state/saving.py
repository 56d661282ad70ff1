"""A page as a workspace, and back."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from bicolor.landscape.methods import stream_curve
from bicolor.workspace import Workspace, workspace_bytes

from .lab import Lab

_SAMPLED = ("sampled", "sampled point", "own curve")


def saver(lab: Lab) -> Callable[[], bytes]:
    """Takes the page as it is now. The function that writes it may run on any thread."""
    held, K, L = lab.held, lab.settings.K, lab.settings.L
    curves = held.restored | {name: curve for name in _SAMPLED if (curve := lab.state(name).snapshot)}
    runs = tuple(held.outcomes.values())
    workspace = Workspace(lab.settings.as_text(), curves, runs, held.own.graph, held.own.name)
    if not lab.settings.is_regular:
        return lambda: workspace_bytes(workspace)
    return lambda: workspace_bytes(
        replace(workspace, curves={"curve": deque(stream_curve(K, L), 1)[0], **curves})
    )


def restore(lab: Lab, workspace: Workspace) -> None:
    """The workspace's runs join those in the table, so that nothing is lost."""
    problems = lab.settings.load(workspace.settings)
    lab.news.append({"settings": lab.settings.as_text(), "notice": " ".join(problems)})
    if workspace.hypergraph is not None:
        wants_curve = "own curve" in workspace.curves
        lab.set_own(graph=workspace.hypergraph, name=workspace.name, upload=None, wants_curve=wants_curve)
    known = {outcome.trial for outcome in workspace.runs}
    kept = [outcome for outcome in lab.held.outcomes.values() if outcome.trial not in known]
    lab.set_outcomes([*kept, *workspace.runs])
    # Quadrature is the same every time, so only the sampled curves stand in for their runs.
    lab.held.restored = {name: curve for name, curve in workspace.curves.items() if name in _SAMPLED}
