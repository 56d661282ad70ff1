"""Everything that comes into a lab. Files are parsed in the background, and a bad one changes nothing."""

import base64
import math
import re
from collections.abc import Callable
from typing import Any

from bicolor.ensemble import regular_hypergraph
from bicolor.experiment import UPLOADED, Trial
from bicolor.formats import FORMATS, hypergraph_bytes, parse_hypergraph, parse_solution, unpacked_size
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.sweep.table import read_table
from bicolor.workspace import stream_workspace

from ..machine.quotas import MEMORY_BUDGET, MOST_LINKS, MOST_UPLOAD, PAGE_SHARE
from ..machine.scheduler import Request
from .bench import Bench
from .own import Upload
from .plan import once, sized
from .saving import restore

Files = dict[str, bytes]
_BYTES_PER_BYTE = 14  # of text, while it is parsed
_EXAMPLE = 4, 19, 2000  # K, L, N


class Inbox:
    """Gathers the pieces of one choice of files, up to the server's limit."""

    def __init__(self) -> None:
        self._files: dict[str, bytearray] | None = None

    def add(self, name: str, data: str, first: bool) -> None:
        if first:
            self._files = {}
        if self._files is None:  # the rest of a refused file
            return
        self._files.setdefault(name[-200:], bytearray()).extend(base64.b64decode(data))
        if len(self._files) > 2 or sum(map(len, self._files.values())) > MOST_UPLOAD:
            self._files = None
            refuse(name)

    def take(self) -> Files:
        files, self._files = self._files or {}, None
        return {name: bytes(data) for name, data in files.items()}


def refuse(name: str) -> None:
    raise InputError(
        f"{name[-200:]} is too large. This server takes one file, or the two of one hypergraph, "
        f"of up to {MOST_UPLOAD / 1e6:.0f} MB. They may be gzipped."
    )


def reading(data: bytes, size: int, read: Callable[..., Any], *arguments: Any) -> Request:
    """``size`` is the bytes of text that the data unpacks to."""
    request = Request(lambda: once(read, data, *arguments), (), remember=False)
    return sized(request, "MB of text", math.ceil(size / 1e6), _BYTES_PER_BYTE * 10**6)


def _measured(
    bench: Bench, upload: Upload, request: Callable[[int], Request], then: Callable[[Any], None]
) -> None:
    """Unpack the upload once without keeping it, to learn what memory its reading needs."""

    def size() -> int:
        try:
            return sum(unpacked_size(data, MOST_LINKS) for data in (upload.data, upload.companion) if data)
        except InputError as error:
            raise InputError(f"{upload.name}: {error}") from None

    bench.task(
        Request(once, (size,), remember=False), lambda found: bench.task(request(found), then, first=True)
    )


def _read(bench: Bench, upload: Upload, read: Callable[[bytes], Any], then: Callable[[Any], None]) -> None:
    _measured(bench, upload, lambda size: reading(upload.data, size, read), then)


def open_hypergraph(bench: Bench, files: Files) -> None:
    """Of Benson's two files, the one with the sizes is the companion."""
    (name, data), *rest = sorted(files.items(), key=lambda file: "nverts" in file[0])
    if len(rest) > 1 or (rest and "nverts" not in rest[0][0]):
        raise InputError("Choose one file. Only Benson's format has two: …-nverts.txt and …-simplices.txt.")
    bench.set_own(upload=Upload(name, data, rest[0][1] if rest else None))
    read_hypergraph(bench, None)


def for_the_page(text: str) -> str:
    """A reader's advice names a flag, for which the page has a menu."""
    return re.sub(r"--format ([a-z-]+)", lambda flag: f"“Read it as: {FORMATS.get(flag[1], flag[1])}”", text)


def read_hypergraph(bench: Bench, format: str | None) -> None:
    """Read the last upload in a named format, or in the one that it is recognised as."""
    if (upload := bench.held.own.upload) is None:
        raise InputError("Open a hypergraph first.")

    def parse(data: bytes) -> Hypergraph:
        try:
            return parse_hypergraph(data, upload.name, MOST_LINKS, format=format, companion=upload.companion)
        except InputError as error:
            raise InputError(for_the_page(str(error))) from None

    _read(bench, upload, parse, lambda graph: bench.set_own(graph=graph, name=upload.name))


def open_example(bench: Bench) -> None:
    """A random hypergraph, which takes the same way in as a user's file, and is then searched."""
    name, seed = "example.hgr", bench.settings.seed

    def draw() -> tuple[Upload, Hypergraph]:
        data = hypergraph_bytes(regular_hypergraph(*_EXAMPLE, seed), name)
        return Upload(name, data), parse_hypergraph(data, name, MOST_LINKS)

    def show(drawn: tuple[Upload, Hypergraph]) -> None:
        bench.set_own(upload=drawn[0], graph=drawn[1], name=name)
        bench.find([bench.settings.algorithm])

    bench.task(Request(once, (draw,), remember=False), show)


def open_solution(bench: Bench, files: Files) -> None:
    (name, data), *_ = files.items()
    if (graph := bench.held.own.graph) is None:
        raise InputError("Open the hypergraph first, and then its solution.")

    def parse(data: bytes) -> Trial:
        colouring = parse_solution(data, name, graph).tobytes()
        return Trial(graph, UPLOADED, 1, colouring=colouring)

    _read(bench, Upload(name, data), parse, lambda trial: bench.queue([trial]))


def open_workspace(bench: Bench, files: Files) -> None:
    (name, data), *_ = files.items()

    def request(size: int) -> Request:
        """Whatever a page could save must open, so a large one takes the page's whole share."""
        memory = min(size * _BYTES_PER_BYTE, int(PAGE_SHARE * MEMORY_BUDGET))
        return Request(lambda: stream_workspace(data, MOST_LINKS), (), memory=memory, remember=False)

    _measured(bench, Upload(name, data), request, lambda workspace: restore(bench, workspace))


def open_sweep(bench: Bench, files: Files) -> None:
    _read(bench, Upload(*next(iter(files.items()))), read_table, lambda table: bench.set_own(table=table))


OPENERS: dict[str, Callable[[Bench, Files], None]] = {
    "hypergraph": open_hypergraph,
    "solution": open_solution,
    "workspace": open_workspace,
    "sweep": open_sweep,
}
