"""A page with no browser: a real connection through Bokeh's client socket and protocol."""

import asyncio
import json
import re
import secrets
from concurrent.futures import ThreadPoolExecutor

from bokeh.client.websocket import WebSocketClientConnectionWrapper
from bokeh.protocol import Protocol
from bokeh.protocol.messages.patch_doc import patch_doc
from bokeh.protocol.receiver import Receiver
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

PATIENCE = 180  # seconds


def run(coroutine):
    """On a thread of its own: after a browser test, Playwright's event loop occupies this one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


class Client:
    """``feeds`` holds the last that the server has said under each name, and ``curves`` those by (K, L)."""

    def __init__(self, page=None):
        self.page = page or secrets.token_hex(16)
        self.feeds, self.curves, self.settings, self.errors = {}, {}, {}, []
        self._wire, self._sent = None, 0
        self._changed = asyncio.Event()

    async def open(self, address, delay=0, **settings):
        await self.connect(address, delay)
        return await self.greet(**settings)

    async def connect(self, address, delay=0):
        """Fetch any Bokeh page, and then its document."""
        page = await AsyncHTTPClient().fetch(address, connect_timeout=PATIENCE, request_timeout=PATIENCE)
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        await asyncio.sleep(delay)
        address = address.replace("http", "ws", 1).rstrip("/") + "/ws"
        self._socket = WebSocketClientConnectionWrapper(
            await websocket_connect(address, subprotocols=["bokeh", token], connect_timeout=PATIENCE)
        )
        self._reader = asyncio.create_task(self._read())
        await self.until(lambda: self._wire)
        return self

    async def greet(self, **settings):
        self.settings = {key: str(value) for key, value in settings.items()}
        await self.send("hello", page=self.page, settings=self.settings)
        await self.until(lambda: self.feeds.keys() & {"welcome", "full"})
        return self

    def close(self):
        self._reader.cancel()
        self._socket.close(1001)

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                self._changed.clear()
                await self._changed.wait()

    @property
    def searches(self):
        return [found for name, found in self.feeds.items() if name.startswith("search ") and found]

    @property
    def status(self):
        return self.feeds.get("status", {}).get("text", "")

    @property
    def notice(self):
        return self.feeds.get("notice", "")

    async def set(self, **settings):
        self.settings |= {key: str(value) for key, value in settings.items()}
        await self.send("settings", values=self.settings)

    async def send(self, kind, **details):
        self._sent += 1
        text = json.dumps([self._sent, {"kind": kind, **details}])
        event = {"kind": "ModelChanged", "model": {"id": self._wire}, "attr": "up", "new": text}
        await patch_doc(patch_doc.create_header(), {}, {"events": [event]}).send(self._socket)

    async def _read(self):
        receiver = Receiver(Protocol())
        while (fragment := await self._socket.read_message()) is not None:
            if (message := await receiver.consume(fragment)) is None:
                continue
            if message.msgtype == "ACK":
                await Protocol().create("PULL-DOC-REQ").send(self._socket)
            elif message.msgtype == "ERROR":
                self.errors.append(message.content["text"])
            elif message.msgtype == "PULL-DOC-REPLY":
                self._wire = message.content["doc"]["roots"][0]["id"]
            for event in (each for each in message.content.get("events", ()) if each.get("attr") == "down"):
                for name, value in json.loads(event["new"])[1]:
                    self.feeds[name] = value
                    if name == "traced":
                        self.curves[value["K"], value["L"]] = value
            self._changed.set()
        self.errors.append("the server closed the connection")
