"""What the buttons and clicks of the tabs on small instances do. Each only changes settings."""

from bicolor.small.scene import WITH_PINS

from ..state.lab import Lab

_FRAMES = 100  # Play adds several constraints at a time where it would need twice as many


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
    """From the first M that fits to the first with no solution, once that is known."""
    tallies = lab.snapshot("growth")
    return (tallies[0].M, tallies[-1].M) if tallies else None


def add_constraints(lab: Lab) -> bool:
    """Returns whether solutions remain. Waits for the picture of the present M."""
    if (span := constraint_range(lab)) is None:
        return not lab.state("growth").done
    first, last = span
    if lab.state("census").done:
        M = lab.settings.value("exact_M") + max(1, (last - first) // _FRAMES)
        lab.settings.assign("exact_M", min(max(M, first), last))
    return lab.settings.value("exact_M") < last


def rewind_constraints(lab: Lab) -> None:
    if (span := constraint_range(lab)) and lab.settings.value("exact_M") >= span[1]:
        lab.settings.assign("exact_M", span[0])
