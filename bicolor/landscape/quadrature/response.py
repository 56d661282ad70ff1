"""The kernel behind ``linearised``: from a perturbed field node, through a message u, to the next field."""

from bicolor.numerics.jit import Array, bare

from .grid import ORDER, Stencils
from .lanes import WIDTH, add_to, load, load_from, real_sum


@bare
def fill_rows(spread: Stencils, weights: Array, gain: Array, rows: Array) -> None:
    """Add each signed field's messages to zeroed ``rows``: [plain or with the gain, signed field, u]."""
    for field in range(len(weights)):
        for other in range(weights.shape[1]):
            plain = weights[field, other]
            noisy = plain * gain[field, other]
            for slot in range(ORDER):
                u, share = spread.nodes[field, other, slot], spread.weights[field, other, slot]
                rows[0, field, u] += plain * share
                rows[1, field, u] += noisy * share


@bare
def fill_responses(
    rest: Array, before: Array, scales: Array, spread: Stencils, rows: Array, room: Array, matrices: Array
) -> None:
    """matrices[p, f, g] = Σ_u rows[p, f, u]·room[p, g, u], for an odd and then an even pair of messages ±u.

    The room gets what such a pair gives to the node g, added to what it holds. ``rest`` is the law of the
    other messages' sum, backwards from the reach and then forwards from 0; ``scales`` is [p, h].
    """
    count, width, last = room.shape[1], room.shape[2] // WIDTH, scales.shape[1] - 1
    for h in range(last + 1):
        for row in range(width):
            above = load_from(rest, last - h + WIDTH * row) * load(before, row)
            below = load_from(rest, rest.shape[1] + h + WIDTH * row) * load(before, width + row)
            odd, even = (above - below) * scales[0, h], (above + below) * scales[1, h]
            for slot in range(ORDER):
                node, share = spread.nodes[h, slot], spread.weights[h, slot]
                add_to(room, node * width + row, odd * share)
                add_to(room, (count + node) * width + row, even * share)
    for source in range(2 * count):
        parity = source // count
        for target in range(count):
            mine, theirs = source * width, (parity * count + target) * width
            total = load(rows, mine) * load(room, theirs)
            for row in range(1, width):
                total = total + load(rows, mine + row) * load(room, theirs + row)
            matrices[parity, source - parity * count, target] = real_sum(total)
