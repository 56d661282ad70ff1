"""A page with no browser: a real connection through Bokeh's client socket and protocol."""

import asyncio
import base64
import json
import re
import secrets
from concurrent.futures import ThreadPoolExecutor

from bokeh.client.websocket import WebSocketClientConnectionWrapper
from bokeh.core.serialization import Serializer
from bokeh.protocol import Protocol
from bokeh.protocol.messages.patch_doc import patch_doc
from bokeh.protocol.receiver import Receiver
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 180  # seconds


def run(coroutine):
    """On a thread of its own: after a browser test, Playwright's event loop occupies this one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.05)


def _bokeh_event(name, *entries):
    event = {"type": "event", "name": name, "values": {"type": "map", "entries": entries}}
    return {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}


class Client:
    """``feeds`` holds the last that the server has said under each name, and ``curves`` those by (K, L).

    ``panes`` names the Panel objects on show, and ``files`` holds what was downloaded.
    """

    def __init__(self, page=None):
        self.page = page or "-".join(str(10**9 + secrets.randbelow(10**9)) for _ in range(4))
        self.feeds, self.curves, self.files, self.panes, self.errors = {}, {}, [], [], []
        self._root, self._tags = None, {}
        self._changed = asyncio.Event()

    async def open(self, address, delay=0, again=False, **settings):
        await self.connect(address, delay)
        return await self.greet(again, **settings)

    async def connect(self, address, delay=0):
        """Fetch any Bokeh page, and then its document."""
        client = AsyncHTTPClient(max_clients=200)
        page = await client.fetch(address, connect_timeout=PATIENCE, request_timeout=PATIENCE)
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        await asyncio.sleep(delay)
        address = address.replace("http", "ws", 1).rstrip("/") + "/ws"
        request = HTTPRequest(address, connect_timeout=PATIENCE, request_timeout=PATIENCE)
        self.socket = await websocket_connect(request, subprotocols=["bokeh", token])
        self._socket = WebSocketClientConnectionWrapper(self.socket)
        self._reader = asyncio.create_task(self._read())
        self._reader.add_done_callback(self._ended)
        await self.until(lambda: self._root)
        return self

    async def greet(self, again=False, **settings):
        await self.hello(again, **settings)
        await self.until(lambda: "facts" in self.feeds or "full" in self.status)
        return self

    async def hello(self, again=False, **settings):
        """As in a browser, the lab speaks before its document is ready."""
        await self.set(**settings)
        await self.send("hello", page=self.page, again=again)
        await self.until(lambda: "status" in self.feeds)
        await self.patch(_bokeh_event("document_ready"))

    def close(self):
        self._reader.cancel()
        self._socket.close(1001)

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                assert not self.errors, self.errors
                self._changed.clear()
                await self._changed.wait()

    def value(self, name):
        return (self.feeds.get(name) or {}).get("value")

    @property
    def status(self):
        return self.feeds.get("status", {}).get("text", "")

    @property
    def notice(self):
        return self.feeds.get("notice", "")

    def change(self, key, value):
        model = {"id": self._root["attributes"]["data"]["id"]}
        return {"kind": "ModelChanged", "model": model, "attr": key, "new": Serializer().encode(value)}

    def command(self, data):
        return _bokeh_event(
            "data_event", ["model", {"id": self._root["id"]}], ["data", Serializer().encode(data)]
        )

    async def patch(self, *events):
        await patch_doc(patch_doc.create_header(), {}, {"events": events}).send(self._socket)

    async def set(self, **settings):
        await self.patch(*(self.change(*setting) for setting in settings.items()))

    async def send(self, kind, **details):
        await self.patch(self.command({"kind": kind, **details}))

    async def upload(self, what, name, data, piece=600_000):
        for start in range(0, len(data), piece):
            text = base64.b64encode(data[start : start + piece]).decode()
            await self.send("piece", name=name, data=text, first=start == 0)
        await self.send("open", what=what)

    async def download(self, what, name):
        count = len(self.files)
        await self.send("download", what=what, name=name, facts={})
        await self.until(lambda: len(self.files) > count)
        return self.files[-1]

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
                self._root = message.content["doc"]["roots"][0]
            for event in message.content.get("events", ()):
                self._hear(event)
            self._changed.set()

    def _ended(self, reader):
        self.errors.append(reader.cancelled() or reader.exception() or "the server closed the connection")
        self._changed.set()

    def _hear(self, event):
        new = event.get("new")
        if event.get("attr") == "panes":
            self._tags |= {each["id"]: each["attributes"]["tags"][0] for each in new if "attributes" in each}
            self.panes = [self._tags[each["id"]] for each in new if each["id"] in self._tags]
        elif event.get("attr") == "data" and isinstance(new, str):
            self._file = new
        elif event.get("attr") == "_transfers":  # the same file twice is sent once
            self.files.append(base64.b64decode(self._file.partition("base64,")[2]))
        elif event["kind"] == "MessageSent" and event["msg_data"]["name"] == "esm_event":
            for name, value in json.loads(dict(event["msg_data"]["values"]["entries"])["data"]):
                self.feeds[name] = value
                if name == "traced":
                    self.curves[value["K"], value["L"]] = value
