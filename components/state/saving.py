"""A page as a workspace, and back."""

from bicolor.workspace import Workspace

from .lab import Lab

_SAVED_CURVES = ("curve", "sampled", "sampled point", "own curve")


def workspace_of(lab: Lab) -> Workspace:
    curves = lab.restored | {name: curve for name in _SAVED_CURVES if (curve := lab.snapshot(name))}
    return Workspace(lab.settings.as_text(), curves, tuple(lab.outcomes), lab.own.graph, lab.own.name)


def restore(lab: Lab, workspace: Workspace) -> None:
    """The workspace's runs join those in the table, so that nothing is lost."""
    lab.notify(" ".join(lab.settings.load(workspace.settings, reset=True)))
    if workspace.hypergraph is not None:
        wants_curve = "own curve" in workspace.curves
        lab.set_own(graph=workspace.hypergraph, name=workspace.name, wants_curve=wants_curve)
    known = {outcome.trial for outcome in workspace.runs}
    lab.set_outcomes([*(outcome for outcome in lab.outcomes if outcome.trial not in known), *workspace.runs])
    # Quadrature is instant and the same every time, so only the sampled curves stand in for their runs.
    lab.restored = {name: curve for name, curve in workspace.curves.items() if name != "curve"}
