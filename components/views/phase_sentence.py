"""One plain sentence on the phase, read from the curve beside it."""

from bicolor.landscape.phases import Bands, Phase, phase_of
from bicolor.theory.closed_forms import typical_onset

from ..state.lab import Lab
from ..widgets import style
from .view import View, text_pane

_SENTENCES = {
    Phase.ONE_CLUSTER: "Below L_d almost all solutions lie in one giant cluster.",
    Phase.CLUSTERED: (
        "The solutions have shattered into exponentially many clusters, and the dominant ones are unfrozen."
    ),
    Phase.RIGID: (
        "Most solutions lie in frozen clusters, but rarer, larger, unfrozen clusters are still there to find."
    ),
    Phase.FROZEN: "Every cluster has frozen variables, and no fast algorithm is known to find one.",
    Phase.CONDENSED: "Σ(m = 1) is negative, so a few large clusters hold almost all the solutions.",
    Phase.UNSATISFIABLE: (
        "Above L_s, Σ is negative for every size of cluster: a large hypergraph has no colouring."
    ),
}


def _phase_in(bands: Bands, L: int) -> Phase:
    return next(phase for start, end, phase in bands if start <= L < end)


class PhaseSentence(View):
    topics = ("curve", "thresholds", "diagram")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.panel = text_pane(css_classes=["phase"], styles={"font-size": "1.08em", "min-height": "1.6em"})

    def draw(self) -> None:
        K, L, curve = self.settings.K, self.settings.L, self.lab.snapshot("curve")
        row = (self.lab.snapshot("diagram") or {}).get(K)
        # Until the curve can tell, the same equation's thresholds do, and the sentence need not flicker.
        phase = (curve and phase_of(curve)) or (row and _phase_in(row.bands["full"], L))
        if not phase:
            self.panel.object = "Finding the phase…"
            return
        notes = []
        if phase is Phase.ONE_CLUSTER and typical_onset(K) < L:
            notes.append("Past L_d0, small clusters exist beside it.")
        if K <= 4 and phase is not Phase.ONE_CLUSTER:
            notes.append("Later work finds 1RSB unstable at K = 3 and 4, so take the curve as approximate.")
        if K == 4 and phase in (Phase.CLUSTERED, Phase.CONDENSED):
            notes.append("Two solutions can coexist; this is the one from a frozen start.")
        if row and self.settings.thresholds != "full":
            estimate = _phase_in(row.bands["paper"], L)
            if estimate is not phase:
                notes.append(f"The paper's estimate says “{estimate.value}” here; the curve decides.")
        self.panel.object = (
            f'<b style="border-left: 0.9em solid {style.PHASE_LOOKS[phase][0]}; padding-left: 0.4em">'
            f"{phase.value.capitalize()}.</b> {style.marked_up(_SENTENCES[phase])} "
            f'<span style="opacity: 0.75; font-size: 0.88em">{style.marked_up(" ".join(notes))}</span>'
        )
