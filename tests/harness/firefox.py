"""Firefox, which Playwright cannot drive, through WebDriver BiDi."""

import asyncio
import contextlib
import itertools
import json
import os
import shutil
import signal
import tempfile

from tornado.websocket import websocket_connect

from .client import PATIENCE

FIREFOX = os.environ.get("BICOLOR_FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")
_UNTIL = """new Promise(done => (function look() {
    try { if (%s) return done(true) } catch {}
    setTimeout(look, 50)
})())"""


class Tab:
    """``errors`` holds what the page has thrown, or logged as an error."""

    def __init__(self, socket):
        self._socket, self._ids = socket, itertools.count()
        self.context, self.errors = None, []

    async def send(self, method, **params):
        number = next(self._ids)
        await self._socket.write_message(json.dumps({"id": number, "method": method, "params": params}))
        async with asyncio.timeout(PATIENCE):
            while (answer := json.loads(await self._socket.read_message())).get("id") != number:
                if answer["params"]["level"] == "error":
                    self.errors.append(answer["params"]["text"])
        assert answer["type"] == "success", answer
        return answer["result"]

    async def open(self, address):
        await self.send("browsingContext.navigate", context=self.context, url=address, wait="complete")

    async def value(self, expression):
        target = {"context": self.context}
        found = await self.send("script.evaluate", expression=expression, target=target, awaitPromise=True)
        assert found["type"] == "success", found["exceptionDetails"]["text"]
        return found["result"].get("value")

    async def until(self, condition):
        await self.value(_UNTIL % condition)

    async def press(self, key):
        keys = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        actions = [{"type": "key", "id": "keyboard", "actions": keys}]
        await self.send("input.performActions", context=self.context, actions=actions)


@contextlib.asynccontextmanager
async def firefox_tab():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        process = await asyncio.create_subprocess_exec(
            *(FIREFOX, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"),
            env=os.environ | {"HOME": profile},
            stdout=asyncio.subprocess.DEVNULL,
            stderr=asyncio.subprocess.PIPE,
            start_new_session=True,
        )
        try:
            async with asyncio.timeout(PATIENCE):
                await process.stderr.readuntil(b"WebDriver BiDi listening on ")
                address = (await process.stderr.readline()).decode().strip()
            tab = Tab(await websocket_connect(f"{address}/session"))
            await tab.send("session.new", capabilities={})
            await tab.send("session.subscribe", events=["log.entryAdded"])
            tab.context = (await tab.send("browsingContext.create", type="tab"))["context"]
            size = {"width": 1366, "height": 768}
            await tab.send("browsingContext.setViewport", context=tab.context, viewport=size)
            yield tab
        finally:
            os.killpg(process.pid, signal.SIGKILL)  # with its tabs
            await process.wait()
