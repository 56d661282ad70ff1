"""A colouring as it stands, and its whitening round by round."""

from collections.abc import Iterator, Sequence

from bicolor.clusters.whitening import whiten
from bicolor.hypergraph import Hypergraph

from .step import Moment, counted, single_coloured


def colouring_step(graph: Hypergraph, colours: Sequence[int]) -> Moment:
    violated = single_coloured(graph, colours)
    if violated:
        sentence = f"Violated: {len(violated)} of {graph.M} constraints, whose variables all have one colour."
    else:
        sentence = f"A solution: each of the {graph.M} constraints sees both colours."
    return Moment(sentence, tuple(colours), tuple(map(str, colours)), violated)


def whitening_steps(graph: Hypergraph, colours: Sequence[int]) -> Iterator[Moment]:
    """A message runs from each constraint to the variable that it holds."""
    if violated := single_coloured(graph, colours):
        sentence = (
            f"Whitening needs a solution, and this colouring violates {counted(len(violated), 'constraint')}."
        )
        yield Moment(sentence, tuple(colours), tuple(map(str, colours)), violated)
        return
    whitening = whiten(graph, colours)
    round_of, frozen = whitening.round_of.tolist(), whitening.frozen_variables
    for now in range(whitening.rounds + 1):
        white = [0 < when <= now for when in round_of]
        holds = tuple(
            (int(graph.offsets[a]) + place, float(colours[i]), str(colours[i]))
            for a, edge in enumerate(graph.edges())
            for place, i in enumerate(edge)
            if not any(white[j] for j in edge) and all(colours[j] != colours[i] for j in edge if j != i)
        )
        if now:
            sentence = f"Round {now} whitened {counted(round_of.count(now), 'variable')} that nothing held."
        else:
            sentence = "The start: a solution."
        if now < whitening.rounds:
            sentence += f" Constraints that hold a variable: {len(holds)}."
        elif frozen:
            sentence += f" The {frozen} coloured variables hold one another for good: a frozen core."
        else:
            sentence += " All are white, so the solution has no frozen core."
        leans = tuple(0.5 if star else colour for star, colour in zip(white, colours, strict=True))
        yield Moment(
            sentence, leans, tuple("∗" if lean == 0.5 else str(lean) for lean in leans), messages=holds
        )
