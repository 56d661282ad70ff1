"""One page's search for where algorithms stop. The science plans each run from those that have finished."""

from typing import Any

from bicolor.experiment import Trial
from bicolor.inputs import InputError
from bicolor.success.plan import next_trials
from bicolor.success.question import Question, ask
from bicolor.success.search import Result, result_of, stream_run

from ..machine.quotas import MOST_LINKS
from ..machine.scheduler import Request, RunState
from ..settings import Settings
from .plan import on_instance

_MOST_RESULTS = 5000


class FrontierRuns:
    """Results stay when the question changes, and count again for any question that includes them."""

    def __init__(self) -> None:
        self.results: tuple[Result, ...] = ()
        self.question: Question | None = None
        self.error = ""
        self._asked: tuple[Any, ...] = ()
        self._running: dict[str, Trial] = {}
        self._planned = False

    def requests(self, settings: Settings, at_a_time: int) -> dict[str, Request]:
        if settings.view == "frontier":
            self._ask(settings)
        if not (settings.view == "frontier" and settings.compared and self.question and not self.error):
            self._running, self._planned = {}, False
        elif not self._planned:
            room = at_a_time - len(self._running)
            for trial in next_trials(self.question, self.results, self._running.values(), room):
                self._running[f"attempt {trial.algorithm} {trial.seed}"] = trial
            self._planned = True
        return {name: on_instance(trial, stream_run, trial) for name, trial in self._running.items()}

    def collect(self, name: str, state: RunState) -> None:
        """A stopped run keeps its place, so that Resume takes it up again."""
        if name in self._running and not state.stopped:
            del self._running[name]
            self.error, self._planned = state.error, False
            if not state.error:
                self.results = (*self.results[-_MOST_RESULTS:], result_of(state.snapshot))

    def _ask(self, settings: Settings) -> None:
        asked = (
            settings.K,
            settings.frontier_N,
            tuple(map(settings.algorithm_called, settings.contenders)),
            settings.frontier_runs,
            settings.budget,
        )
        if self._asked == (everything := (*asked, settings.seed, settings.ensemble)):
            return
        self._asked, self._running, self._planned, self.question, self.error = everything, {}, False, None, ""
        try:
            question = ask(*asked, seed=settings.seed, family=settings.ensemble)
            if question.N * question.L_max > MOST_LINKS:
                most = int(MOST_LINKS / question.L_max)
                raise InputError(
                    f"This server allows {MOST_LINKS} links: at this K, N must be at most {most}."
                )
            self.question = question
        except InputError as error:
            self.error = str(error)
