import re
from pathlib import Path

import pytest
from bicolor.components.settings import KEYS, Settings
from bicolor.components.teaching.lessons import FIGURES, TOUR
from bicolor.components.views.cards import CARDS
from bicolor.components.views.layouts import layouts
from bicolor.components.views.parts import every
from bicolor.components.views.screen import Screen  # noqa: F401 (it gathers the cards)

from bicolor.landscape.population.dynamics import SAMPLERS
from bicolor.small.scene import DYNAMICS
from bicolor.workspace import parse_workspace

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("lesson", [*TOUR, *FIGURES], ids=lambda lesson: lesson.title)
def test_every_lesson_is_a_valid_link(lesson):
    assert Settings().load({**lesson.settings, **lesson.full}) == []


def test_settings_come_back_from_their_text_and_from_the_first_release():
    first = parse_workspace((ROOT / "tests/workspace-1.json").read_bytes())
    settings, again = Settings(), Settings()
    assert settings.load({**first.settings, "view": "touch", "pin": "4,18", "bpr.gamma": "0.02"}) == []
    assert again.load(settings.as_text()) == []
    assert (again.view, again.pin, again.tuning["bpr.gamma"]) == ("small", (4, 18), 0.02)
    assert again.as_text() == settings.as_text()


def test_a_link_keeps_its_good_values_and_names_each_bad_one():
    settings = Settings(K=4, theme="dark")
    problems = settings.load(
        {"L": "18.5", "ensemble": "poisson", "K": "banana", "colour": "1", "compare": "sa,x"}
    )
    assert (settings.K, settings.L, settings.theme) == (6, 18.5, "dark")
    assert [re.search("banana|colour|= x", problem)[0] for problem in problems] == ["banana", "colour", "= x"]


def test_the_lab_offers_every_choice_that_the_science_has():
    assert set(Settings.param.sampler.objects) == set(SAMPLERS)
    assert tuple(Settings.param.dynamics.objects) == DYNAMICS


def test_every_setting_says_what_it_is_and_every_number_is_bounded():
    for key in KEYS:
        declared = Settings.param[key]
        assert declared.doc, key
        assert None not in getattr(declared, "bounds", ()), key


def test_every_view_has_a_layout_whose_parts_exist_and_every_card_has_a_place():
    settings = Settings()
    found = layouts(settings)
    parts = list(every(part for layout in found.values() for region in layout.values() for part in region))
    assert set(settings.param.view.objects) <= found.keys()
    assert {part["name"] for part in parts if part["kind"] in ("setting", "slider")} <= {
        *KEYS,
        *settings.tunable(),
    }
    assert {part["name"] for part in parts if part["kind"] in ("card", "plot", "table")} == CARDS.keys() - {
        "solutions"
    }
