"""What the lab says of a curve's phase, and of the small instance."""

from typing import Any

from bicolor.pictures.words import fixed, short

PHASES = {
    "one cluster": "Almost all solutions lie in one giant cluster.",
    "clustered": "The solutions have shattered into exponentially many clusters, and the dominant ones are "
    "unfrozen.",
    "rigid": "Most solutions lie in frozen clusters, but rarer, larger, unfrozen clusters are still there to "
    "find.",
    "frozen": "Every cluster has frozen variables, and no fast algorithm is known to find one.",
    "condensed": "A few large clusters hold almost all the solutions: Σ is negative at m = 1.",
    "no solution": "Σ is negative for every size of cluster, so a large hypergraph has no colouring.",
}
_CYCLE = "A click pins a variable to 0, then to 1, then frees it."
READINGS = {
    "flip": "Circles are variables, of colour 0 or 1. A square is a constraint, and needs both colours. "
    "Click a circle to flip it.",
    "wp": f"On a link, +1 says “colour 1”, −1 says “colour 0”, and 0 leaves the choice open. {_CYCLE}",
    "bp": f"Each number is a chance of colour 1: a message on a link, a belief in a circle. {_CYCLE}",
    "whitening": "An arrow marks a constraint that holds a variable alone in its colour. A variable that "
    "nothing holds comes free (∗), which releases all its constraints.",
    "population": "Each bead is a cavity field r from a variable to a constraint: blue for r = 1, orange for "
    "r = 0, pale between. m weighs the new fields.",
}
_SHORT = 0.15  # a curve that spans less of the way to the giant cluster leaves its chart nearly empty
Record = dict[str, Any]


def words_on(curve: Record, onset: float) -> dict[str, str]:
    """The phase's name and sentence, notes on them, and why a nearly empty chart is so. ``onset`` is L_d0."""
    phase, found = curve["phase"], curve["equilibrium"] or {}
    name, sentence = phase or "", PHASES.get(phase, "")
    first, second = _at(curve, 1), _at(curve["soft"], 1)
    if found.get("weakly"):
        name, sentence = (
            "weakly condensed",
            "A few large clusters hold almost all the solutions, but only just: ",
        )
        sentence += f"Σ is {short(found['sigma_at_1'], 2)} at m = 1."
    if found.get("branch") == "soft" and second.get("distinct") and first.get("status") == "ok":
        sentence = (
            f"Σ(s) has two branches: at m = 1, Σ is {fixed(first['sigma'])} on the first (circles) and "
            f"{short(second['sigma'], 2)} on the second (diamonds). Below zero on either, a few large "
            "clusters hold almost all solutions. Here they lie on the second."
        )
    notes = (
        ["Past L_d0, small clusters exist beside it."]
        if phase == "one cluster" and onset < curve["L"]
        else []
    )
    if mark := curve["landmarks"].get("dominant"):
        point = _at(curve["soft"] if mark["branch"] == "soft" else curve, mark["m"])
        if point.get("stable") is False:
            kinds = " and ".join(point["unstable"])
            notes.append(f"The dominant clusters are unstable to {kinds}: take them as approximate.")
    if phase == "no solution" and _at(curve, 0).get("stable") is False:
        notes.append("1RSB is unstable at m = 0 here, so L_s is approximate.")
    return {"name": name, "sentence": sentence, "notes": " ".join(notes), "sparse": _sparse(curve, onset)}


def _sparse(curve: Record, onset: float) -> str:
    if curve["phase"] != "one cluster" or curve["quality"] != "final":
        return ""
    columns, giant = curve["columns"], _at(curve, 1).get("s", 0)
    drawn = [s for s, status in zip(columns["s"], columns["status"], strict=True) if status == "ok"]
    if not drawn and curve["L"] < onset:
        return "No curve yet: there is only the one giant cluster. Raise L, and a curve grows here."
    if drawn and max(drawn) - min(drawn) > _SHORT * giant:
        return ""
    return (
        "Little to draw yet: beside the giant cluster there are only tiny ones, which hold almost none of "
        "the solutions. Raise L, and their curve grows."
    )


def _at(curve: Record | None, m: float) -> Record:
    columns = curve["columns"] if curve else {"m": []}
    return (
        {name: column[columns["m"].index(m)] for name, column in columns.items()} if m in columns["m"] else {}
    )
