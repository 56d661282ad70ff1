"""A SAT solver's program as an algorithm."""

import collections
import functools
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from bicolor.formats import hypergraph_bytes, parse_solution
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.solvers.attempt import Attempt

from . import processes
from .base import SLICE, AlgorithmError, Attempts, Custom, unstarted

_VERDICT = re.compile(
    rb"^[ \t]*(?:s[ \t]+)?(UNSAT(?:ISFIABLE)?|SAT(?:ISFIABLE)?|UNKNOWN|INDET(?:ERMINATE)?)[ \t\r]*$",
    re.MULTILINE | re.IGNORECASE,
)
_NORMAL = (0, 10, 20)  # exit statuses of the SAT competition: unknown, satisfiable, unsatisfiable
_CHUNK, _CHATTER = 1 << 16, 1 << 22  # bytes; of what a program prints, the end is kept


def external(command: str | Iterable[str | os.PathLike[str]], *, name: str | None = None) -> "Program":
    """A program that solves DIMACS CNF, as an algorithm: ``external("cadical --seed={seed} {}")``.

    ``{}`` stands for the CNF file and ``{seed}`` for the run's seed. No shell is involved. The answer is read
    from standard output. It is reported under ``name``, which by default is the program's.
    """
    try:
        words = _split(command) if isinstance(command, str) else [os.fspath(word) for word in command]
    except (ValueError, TypeError) as error:
        raise InputError(f"The command cannot be split into words: {error}.") from None
    if not any("{}" in word for word in words[1:]):
        raise InputError('The command needs {} where the CNF file goes, as in "cadical {}".')
    if shutil.which(words[0]) is None:
        raise InputError(f"There is no program {words[0]!r} to run. Install it, or give its full path.")
    return Program(words, Path(words[0]).stem if name is None else name)


def _split(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if os.sep == "\\":
        lexer.escape = ""
    return list(lexer)


class Program(Custom):
    """Its digest covers the command, the program's own file, and any file that the command names."""

    def __init__(self, words: list[str], name: str) -> None:
        digest = hashlib.sha256(repr(words).encode())
        for file in (shutil.which(words[0]) or "", *words[1:]):
            if os.path.isfile(file) and os.access(file, os.R_OK) and not file.startswith("/dev/"):  # noqa: PTH113
                with Path(file).open("rb") as opened:
                    digest.update(hashlib.file_digest(opened, "sha256").digest())
        super().__init__(name, digest.hexdigest()[:12])
        self.words = words

    def __repr__(self) -> str:
        return f"external({shlex.join(self.words)!r})"

    def attempts(self, graph: Hypergraph, seed: int, limit: float, values: Mapping[str, Any]) -> Attempts:
        """The clock runs from the program's start to its end. Writing its file does not count."""
        yield (state := unstarted(graph))
        bare = Hypergraph(graph.N, graph.offsets, graph.members, signs=graph.signs)
        with tempfile.TemporaryDirectory(prefix="bicolor-", ignore_cleanup_errors=True) as folder:
            (file := Path(folder, "instance.cnf")).write_bytes(hypergraph_bytes(bare, file.name))
            command = [word.replace("{seed}", str(seed)).replace("{}", str(file)) for word in self.words]
            process = processes.start(command, folder, stderr=subprocess.PIPE)
            # This holds the limit also while nobody asks for the next snapshot.
            (
                alarm := threading.Timer(min(limit, threading.TIMEOUT_MAX), processes.end, [process])
            ).daemon = True
            try:
                assert process.stdout
                process.stdout.read(1)  # the guardian's own start is over
                started = time.perf_counter()
                alarm.start()
                output, errors = _Tail(process.stdout, 12 * graph.N + _CHATTER), _Tail(process.stderr, _CHUNK)
                while not output.closed.wait(SLICE) and (seconds := time.perf_counter() - started) < limit:
                    yield replace(state, seconds=seconds, stage="running")
            finally:
                alarm.cancel()
                status = processes.end(process)
        if not output.closed.is_set() or output.ended - started >= limit:
            yield replace(state, seconds=limit).out_of_time(limit)
        else:
            state = replace(state, seconds=output.ended - started, stage="running")
            yield self._answer(state, bare, status, output.text(), errors)

    def _answer(
        self, state: Attempt, graph: Hypergraph, status: int, output: bytes, errors: "_Tail"
    ) -> Attempt:
        verdict = (_VERDICT.findall(output) or [b""])[-1].upper()
        if verdict.startswith(b"UNSAT"):
            return replace(
                state, failure=f"{self.name} claims that there is no solution; that is not verified"
            )
        if verdict.startswith((b"UNKNOWN", b"INDET")):
            return replace(state, failure=f"{self.name} gave up")
        try:
            colouring = parse_solution(output, "its output", graph)
        except InputError as error:
            errors.closed.wait(1)
            said = "\n".join((errors.text() or output).decode(errors="replace").strip().splitlines()[-5:])[
                -1000:
            ]
            cause = f"gave no colouring: {error}" if status in _NORMAL else f"{processes.ending(status)}."
            expected = "Expected on standard output: 's SATISFIABLE' and 'v' lines, or 's UNSATISFIABLE'."
            raise AlgorithmError(
                f"{self.name} {cause} {expected}" + (said and f" It said:\n{said}")
            ) from None
        violated = graph.violated(colouring)
        failure = f"the answer of {self.name} is no solution" if violated else ""
        return replace(
            state, colouring=colouring, violated=violated, current=violated, sweeps=1, failure=failure
        )


class _Tail:
    """Drains a pipe on a thread of its own, and keeps about the last ``size`` bytes."""

    def __init__(self, pipe: IO[bytes] | None, size: int) -> None:
        self.closed, self.ended = threading.Event(), 0.0
        self._chunks = collections.deque[bytes](maxlen=size // _CHUNK + 2)
        threading.Thread(target=self._drain, args=(pipe,), daemon=True).start()

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            self._chunks.extend(iter(functools.partial(pipe.read, _CHUNK), b""))
        self.ended = time.perf_counter()
        self.closed.set()

    def text(self) -> bytes:
        return b"".join(self._chunks)
