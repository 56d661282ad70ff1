import asyncio
from types import SimpleNamespace

import pytest
from bicolor.components.serving.process import tune_process
from bokeh.document import Document
from panel.io import document as writer

from tests.harness.client import run


class Connection:
    """Its messages are the events themselves, and a write takes some turns of the loop."""

    def __init__(self):
        self.sent, self._socket = [], self
        self.protocol = SimpleNamespace(create=lambda kind, events: events)

    def write(self, msg):
        self.sent += msg
        return [asyncio.ensure_future(turns(3))]


async def turns(count):
    for _ in range(count):
        await asyncio.sleep(0)


@pytest.mark.parametrize("gap", range(9))
def test_an_update_queued_at_any_moment_of_an_earlier_write_is_sent(gap, monkeypatch):
    tune_process()
    monkeypatch.setitem(writer.extra_socket_handlers, Connection, Connection.write)
    document, connection = Document(), Connection()

    async def update_twice():
        writer.schedule_write_events(document, [connection], ["first"])
        await turns(gap)
        writer.schedule_write_events(document, [connection], ["last"])
        await turns(50)

    run(update_twice())
    assert connection.sent == ["first", "last"]
