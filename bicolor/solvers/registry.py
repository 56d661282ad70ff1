"""Every algorithm, by name. The page's widgets and the command line's flags come from this list."""

from dataclasses import replace
from functools import partial

from .annealing import FSA, SA
from .auto import AUTO
from .decimation import BPD
from .exact import EXACT
from .protocol import search_essential
from .reinforcement import BPR, BPR_TUNED
from .surveys import SPD
from .walksat import WALKSAT
from .warning_propagation import WP

ALGORITHMS = {
    each.name: replace(each, search=partial(search_essential, each.search))
    for each in (AUTO, BPR, BPR_TUNED, BPD, SPD, WP, SA, FSA, WALKSAT, EXACT)
}
