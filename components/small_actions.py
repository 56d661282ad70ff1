"""What the buttons and clicks of the tabs on small instances do. Each only changes settings."""

from bicolor.toy.scene import WITH_PINS

from .lab import Lab

_FRAMES = 60  # about as many as Play takes to the last solution


def touch_variable(lab: Lab, vertex: int) -> None:
    """Flip it; or, where pins count, go round free, pinned to 0, pinned to 1."""
    value, bit = lab.settings.value, 1 << vertex
    colours, pins = value("colours"), value("pins")
    if value("dynamics") == "population":
        return
    if value("dynamics") not in WITH_PINS:
        colours ^= bit
    elif not pins & bit:
        colours, pins = colours & ~bit, pins | bit
    elif not colours & bit:
        colours |= bit
    else:
        pins ^= bit
    lab.settings.load({"colours": colours, "pins": pins, "small_step": 0})


def find_solution(lab: Lab) -> None:
    if (scene := lab.snapshot("scene")) is None:
        return
    if scene.nearest_solution is None:
        lab.notify("This hypergraph has no solution. Lower its L, or change the seed.")
    else:
        lab.settings.load({"colours": scene.nearest_solution, "small_step": 0})


def next_step(lab: Lab) -> bool:
    """Returns whether further steps remain."""
    if (scene := lab.snapshot("scene")) is None:
        return not lab.state("scene").error
    last = len(scene.steps) - 1
    lab.settings.assign("small_step", min(lab.settings.value("small_step") + 1, last))
    return lab.settings.value("small_step") < last


def rewind_steps(lab: Lab) -> None:
    if (scene := lab.snapshot("scene")) and lab.settings.value("small_step") >= len(scene.steps) - 1:
        lab.settings.assign("small_step", 0)


def constraint_range(lab: Lab) -> tuple[int, int] | None:
    """From the first M that fits to the first with no solution, as far as it is known."""
    tallies = lab.snapshot("growth")
    return (tallies[0].M, tallies[-1].M) if tallies else None


def add_constraints(lab: Lab) -> bool:
    """Returns whether solutions may remain. Waits for the picture of the present M."""
    state, span, M = lab.state("census"), constraint_range(lab), lab.settings.value("exact_M")
    if not state.done or span is None:
        return not lab.state("growth").done or span is not None
    if span[1] <= M:
        return not lab.state("growth").done
    stride = max(1, (span[1] - span[0]) // _FRAMES)
    lab.settings.assign("exact_M", min(max(M + stride, span[0]), span[1]))
    return True


def rewind_constraints(lab: Lab) -> None:
    span = constraint_range(lab)
    if span and lab.state("growth").done and lab.settings.value("exact_M") >= span[1]:
        lab.settings.assign("exact_M", span[0])
