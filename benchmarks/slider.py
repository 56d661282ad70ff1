"""From a move of the L slider to the first curve on screen, in Chromium."""

import statistics

from playwright.sync_api import sync_playwright

from tests.harness.chromium import launch_chromium
from tests.harness.server import serving

# Presses an arrow key on the slider. Times the server's answer, and then the painted curve.
_MOVE = """async L => {
    const plot = Bokeh.documents[0].get_model_by_name("Complexity")
    const until = async test => { while (!test()) await new Promise(done => setTimeout(done, 1)) }
    const started = performance.now()
    slider.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft", bubbles: true, composed: true}))
    await until(() => box.value == L)
    const echo = performance.now() - started
    await until(() => plot.title.text.includes(`L = ${L}`))
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)))
    return [echo, performance.now() - started]
}"""


def main() -> None:
    with serving() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for K, L in ((4, 19), (6, 121), (10, 3300)):
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.goto(f"{server.address}?K={K}&L={L + 3}&time_limit=1")
            page.get_by_text("Computing population…").wait_for(timeout=300_000)  # all else has ended
            page.locator(".slider-L").get_by_role("slider").evaluate("element => window.slider = element")
            page.get_by_role("textbox", name="L", exact=True).evaluate("element => window.box = element")
            timings = []
            for value in range(L + 2, L - 3, -1):  # each is new to the server
                timings.append(page.evaluate(_MOVE, value))
                page.wait_for_timeout(1500)
            echo, curve = (statistics.median(column) for column in zip(*timings, strict=True))
            print(f"({K},{L}): curve after {curve:.0f} ms, answer after {echo:.0f} ms: {curve / echo:.1f}×")
            page.close()


if __name__ == "__main__":
    main()
