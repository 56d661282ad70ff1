"""The other tests drive Chromium. With no Firefox this one skips, except in CI."""

import os

import pytest

from tests.harness.client import run
from tests.harness.firefox import FIREFOX, firefox_tab

LEFT = "\ue012"  # WebDriver's name for the arrow key
CURVE = "Bokeh.documents[0].get_model_by_name('Complexity')"
PAINTED = (
    f"Bokeh.index.find_one({CURVE}).has_finished() && Bokeh.index.find_one({CURVE}).frame.bbox.height > 200"
)


def card(name):
    return f"document.querySelector('.card[data-name={name}]')"


@pytest.mark.skipif(
    not (FIREFOX or os.environ.get("CI")), reason="No Firefox: install it, or set BICOLOR_FIREFOX."
)
def test_firefox_draws_the_curve_follows_its_slider_and_shows_pythons_views(server):
    async def visit():
        async with firefox_tab() as tab:
            await tab.open(f"{server}?K=4&L=19&N=400&method=quadrature")
            await tab.until(f"{CURVE}.title.text.includes('L = 19') && {PAINTED}")
            await tab.until(f"{card('Whitening')}.textContent.includes('unfrozen')")
            await tab.value("document.querySelector('.slider-L [role=slider]').focus()")
            await tab.press(LEFT)
            await tab.until(f"{CURVE}.title.text.includes('L = 18') && location.search.includes('L=18')")
            await tab.value("document.querySelector('#to-Algorithms').click()")
            await tab.until(f"{card('Complexity')}.querySelector('.home > *') && {PAINTED}")
            await tab.until(f"{card('Runs')}.querySelector('.home').offsetHeight > 40")
            assert not await tab.value("document.documentElement.scrollWidth > innerWidth")
            assert tab.errors == []

    run(visit())
