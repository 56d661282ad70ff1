"""The page's HTML, served or offline: the frame, its scripts, and the results that it opens with."""

import functools
import json
from collections.abc import Iterable
from importlib.metadata import version

import jinja2

from bicolor.landscape.field_law import BLUR
from bicolor.landscape.point import LOWEST_STABLE_M

from ..serving.quotas import MOST_UPLOAD
from ..state.family import ALL_K, extent
from ..state.records import as_json
from ..state.settings import schema
from ..teaching.glossary import GLOSSARY
from ..teaching.lessons import FIGURES, TOUR
from .scripts import ENTRIES, ROOT, modules_for

TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(ROOT), autoescape=True, auto_reload=False)


@functools.cache
def _constants() -> str:
    return as_json(
        {
            "version": version("bicolor"),
            "schema": schema(),
            "extents": {K: extent(K) for K in ALL_K},
            "lowest_m": LOWEST_STABLE_M,
            "blur": BLUR,
            "most_upload": MOST_UPLOAD,
            "glossary": GLOSSARY,
            "tour": TOUR,
            "figures": FIGURES,
            "entries": ENTRIES,
        }
    )


@functools.cache
def _scripts(*entries: str) -> str:
    return json.dumps(modules_for(*entries, main=True))


def boot_json(entries: Iterable[str], curves: Iterable[str], phases: Iterable[str]) -> str:
    """Safe inside a script element."""
    text = (
        f'{{"constants":{_constants()},"scripts":{_scripts(*entries)},'
        f'"curves":[{",".join(curves)}],"phases":[{",".join(phases)}]}}'
    )
    return text.replace("<", "\\u003c")
