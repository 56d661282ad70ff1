"""A page with no browser: a real connection through Bokeh's client socket and protocol.

It keeps the document as plain JSON. Building Bokeh's models for it would cost as much as the server spends,
and on the same cores.
"""

import asyncio
import re
from collections import defaultdict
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
    def __init__(self):
        self.models = defaultdict(dict)  # identifier → attributes
        self.errors = []
        self.titles = []  # every one that the chart of Σ(s) has had
        self._found = {}
        self._changed = asyncio.Event()

    async def open(self, address, query="", delay=0):
        page = await AsyncHTTPClient().fetch(
            f"{address}?{query}", connect_timeout=PATIENCE, request_timeout=PATIENCE
        )
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        await asyncio.sleep(delay)
        address = address.replace("http", "ws", 1).rstrip("/") + "/ws"
        self._socket = WebSocketClientConnectionWrapper(
            await websocket_connect(address, subprotocols=["bokeh", token], connect_timeout=PATIENCE)
        )
        self._reader = asyncio.create_task(self._read())
        await self.until(lambda: self.models)
        if not set(re.findall(r'data-root-id="([^"]+)"', page.body.decode())) <= self.models.keys():
            self.errors.append("the session ended before its page connected")
        await self._event("document_ready")
        return self

    def close(self):
        self._reader.cancel()
        self._socket.close(1001)

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                self._changed.clear()
                await self._changed.wait()

    def find(self, **attributes):
        """The identifier of the first model that has these attributes."""
        if (key := repr(attributes)) not in self._found:
            self._found[key] = next(
                name for name, model in self.models.items() if attributes.items() <= model.items()
            )
        return self._found[key]

    def widget(self, label):
        """The identifier of the data of the widget whose label starts so."""
        return next(key for key, model in self.models.items() if str(model.get("label")).startswith(label))

    def title(self, chart):
        return self.models[self.models[self.find(name=chart)]["title"]["id"]]["text"]

    def column(self, layer, column):
        source = self.models[self.find(name=layer, nonselection_glyph=None)]["data_source"]["id"]
        return dict(self.models[source]["data"]["entries"])[column]

    def text(self, css_class):
        return self._pane(css_class).get("text", "")

    def is_visible(self, css_class):
        return self._pane(css_class).get("visible", True)

    def rows(self, css_class):
        """Of a table."""
        index = dict(self.models[self._pane(css_class)["source"]["id"]]["data"]["entries"])["index"]
        return index["shape"][0] if isinstance(index, dict) else len(index)

    def _pane(self, css_class):
        return self.models[self.find(css_classes=[css_class])]

    async def set(self, label, value):
        await self._patch(kind="ModelChanged", model={"id": self.widget(label)}, attr="value", new=value)

    async def press(self, label):
        data = _map(type="click")
        await self._event("dom_event", model=self._owner(label), node="click", data=data)

    async def message(self, label, **data):
        """What a widget's script sends to its Python side."""
        await self._event("data_event", model=self._owner(label), data=_map(**data))

    def _owner(self, label):
        data = self.widget(label)
        return {
            "id": next(key for key, model in self.models.items() if model.get("data", {}).get("id") == data)
        }

    async def _event(self, name, **values):
        event = {"type": "event", "name": name, "values": _map(**values)}
        await self._patch(kind="MessageSent", msg_type="bokeh_event", msg_data=event)

    async def _patch(self, **event):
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
            self._collect(message.content)
            for event in message.content.get("events", ()):
                self._apply(event)
            self._changed.set()
        self.errors.append("the server closed the connection")

    def _apply(self, event):
        if event["kind"] == "ModelChanged":
            self.models[event["model"]["id"]][event["attr"]] = event["new"]
            if event["attr"] == "text" and str(event["new"]).startswith("Σ(s) at"):
                self.titles.append(event["new"])
        elif event["kind"] == "ColumnDataChanged":
            self.models[event["model"]["id"]]["data"] = event["data"]

    def _collect(self, value):
        if isinstance(value, dict):
            if value.get("type") == "object" and "id" in value:
                self.models[value["id"]].update(value.get("attributes", {}))
            value = list(value.values())
        for item in value:
            if isinstance(item, dict | list):
                self._collect(item)


def _map(**entries):
    return {"type": "map", "entries": [list(entry) for entry in entries.items()]}
