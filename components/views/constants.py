"""What every browser is told once."""

import functools
from importlib.metadata import version
from pathlib import Path

from bicolor.ensemble import FAMILIES
from bicolor.pictures.looks import PALETTES

from ..machine.quotas import MOST_UPLOAD, PIECE
from ..state.family import ALL_K, extent
from ..state.records import as_json
from ..teaching.equations import EQUATIONS
from ..teaching.glossary import GLOSSARY
from ..teaching.lessons import FIGURES, TOUR
from ..teaching.sentences import PHASES

BUNDLES = Path(__file__).resolve().parents[1] / "bundles"
_TITLE = "Entropy landscape and non-Gibbs solutions in constraint satisfaction problems"
_DOI = "10.1103/PhysRevE.77.031118"


@functools.cache
def constants() -> str:
    citation = (
        f"L. Dall'Asta, A. Ramezanpour and R. Zecchina, “{_TITLE}”, Physical Review E 77, 031118 (2008), "
        f"doi:{_DOI}. Computed with bicolor {version('bicolor')}."
    )
    return as_json(
        {
            "version": version("bicolor"),
            "extents": {family: {K: extent(K, family) for K in ALL_K} for family in FAMILIES},
            "most_upload": MOST_UPLOAD,
            "piece": PIECE,
            "palettes": PALETTES,
            "phases": PHASES,
            "equations": EQUATIONS,
            "paper": {"title": _TITLE, "doi": _DOI, "citation": citation},
            "tour": TOUR,
            "figures": FIGURES,
            **GLOSSARY,
        }
    )
