from pathlib import Path

import pytest
from bicolor.components.shell.scripts import ENTRIES, ROOT, modules_for
from bicolor.components.state.settings import CHOICES, Settings
from bicolor.components.teaching.lessons import FIGURES, TOUR

from bicolor.landscape.population.dynamics import SAMPLERS
from bicolor.small.scene import DYNAMICS
from bicolor.workspace import parse_workspace


@pytest.mark.parametrize("lesson", [*TOUR, *FIGURES], ids=lambda lesson: lesson.title)
def test_every_lesson_is_a_valid_link(lesson):
    assert Settings().load({**lesson.settings, **lesson.full}) == []


def test_settings_come_back_from_their_text_and_from_the_first_release():
    first = parse_workspace((Path(__file__).parents[1] / "workspace-1.json").read_bytes())
    settings, again = Settings(), Settings()
    assert settings.load({**first.settings, "view": "touch", "pin": "4,18", "bpr.gamma": "0.02"}) == []
    assert again.load(settings.as_text()) == []
    assert (again.view, again.pin, again.tuning["bpr.gamma"]) == ("small", (4, 18), 0.02)
    assert again.as_text() == settings.as_text()


def test_the_page_offers_every_choice_that_the_science_has():
    assert set(CHOICES["sampler"]) == set(SAMPLERS)
    assert tuple(CHOICES["dynamics"]) == DYNAMICS


def test_a_view_gets_only_its_own_scripts_and_no_script_is_unused():
    first = modules_for("explore", main=True)
    assert not [path for path in first if path.startswith(("views/small", "views/own", "files/"))]
    everything = {path.relative_to(ROOT).as_posix() for path in ROOT.rglob("*.js")}
    assert set(modules_for(*ENTRIES, main=True)) == everything - {"browser/loader.js"}
