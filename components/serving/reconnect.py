"""Keeping a page and its session together, when the connection is slow to come or drops.

A dropped page waits for the server, and then loads again under its old session's identifier. A session that
is still alive comes back whole, and any other starts from the URL. Bokeh's own reconnection would not survive
a restart of the server, nor the five minutes for which its token is good.
"""

import contextvars
from collections.abc import Callable
from typing import Any

from bokeh.models import CustomJS

from ..widgets.style import RED

SESSION_KEY = "bokeh-session-id"
_ARRIVAL = 120  # seconds

_SCRIPT = """
if (document.getElementById("offline")) return
const cover = Object.assign(document.createElement("div"), {id: "offline", role: "status"})
cover.style = "position: fixed; inset: 0; z-index: 9999; background: #8885; text-align: center"
const note = cover.appendChild(document.createElement("div"))
note.style = `margin: 80px auto; width: fit-content; padding: 14px 22px; border-radius: 4px;
    font: 16px sans-serif; color: white; background: ${colour}`
note.textContent = "The connection to the server is lost. The page will come back as soon as it can."
document.body.append(cover)

const probe = document.querySelector("script[src*='bokeh.min.js'], script[src*='bokeh.js']").src
const attempt = async () => {
    const options = {method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(20000)}
    const answer = await fetch(probe, options).catch(() => null)
    if (!answer?.ok) return setTimeout(attempt, 1000 + 2000 * Math.random())  // a class must not come at once
    const address = new URL(location)
    address.searchParams.set(key, session)
    location.replace(address)
}
setTimeout(attempt, 500)
"""


def come_back_when_dropped(document: Any) -> None:
    arguments = {"key": SESSION_KEY, "session": document.session_context.id, "colour": RED}
    document.js_on_event("connection_lost", CustomJS(args=arguments, code=_SCRIPT))


def wait_for_browser(context: Any, loop: Any) -> Callable[[], None]:
    """Keep a new session until the returned function is called, or for two minutes.

    Bokeh waits 15 s. When a class arrives at once that is too short, and a page left behind stays blank.
    """
    timers = []

    def hold() -> None:
        if context.session is not None:
            context.session.block_expiration()
            # Even a cancelled timer keeps its context variables, and those here would keep the whole page.
            timers.append(contextvars.Context().run(loop.call_later, _ARRIVAL, release))

    def release() -> None:
        if timers:
            loop.remove_timeout(timers.pop())
            context.session.unblock_expiration()

    loop.add_callback(hold)  # the session exists only once its page is built
    return release
