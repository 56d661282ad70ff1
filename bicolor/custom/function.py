"""A user's function, run in this process. Its time limit is checked whenever it yields."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import replace
from typing import Any, cast

import numpy as np
from numba.extending import is_jitted

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError, Parameter
from bicolor.numerics.compilations import running_time

from .arrays import arrays_of, sealed
from .base import SLICE, Attempts, Custom, unstarted
from .score import Score

_RESERVED = ("graph", "algorithm", "seed", "time_limit", "threads", "format")  # keywords of ``solve`` itself
_WIDEST = 10**12
_NOTABLE = 0.95  # a best count below this share of the last one shown is shown at once


class Keywords:
    """The parameters of a function after its first two. It holds no value of the user's but numbers."""

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        self.name, self.names, self.required, self.open = name, list[str](), list[str](), False
        self.numbers: dict[str, Parameter] = {}
        try:
            signature = inspect.signature(function)
        except (ValueError, TypeError):  # an extension's function may not say
            self.open = True
            return
        try:
            taken = signature.bind_partial(None, None).arguments
        except TypeError:
            raise InputError(
                f"{name} must take a hypergraph and a random generator: {name}(graph, rng)."
            ) from None
        for key, each in signature.parameters.items():
            self.open |= each.kind is each.VAR_KEYWORD
            if key in taken or each.kind in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
                continue
            if key in _RESERVED or each.kind is each.POSITIONAL_ONLY:
                if each.default is each.empty:
                    raise InputError(
                        f"{name} cannot be given its parameter {key}: rename it, or add a default."
                    )
                continue
            self.names.append(key)
            if each.default is each.empty:
                self.required.append(key)
            elif type(each.default) in (int, float) and abs(each.default) <= _WIDEST:
                self.numbers[key] = Parameter(key, each.default, -_WIDEST, _WIDEST, f"{key} of {name}")

    def takes(self, key: str) -> bool:
        return key in self.names or (self.open and key not in _RESERVED)

    def checked(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """A whole number that a command line or a page spelt as 1e4 is an int again, if the default is."""
        if unknown := [key for key in given if not self.takes(key)]:
            takes = ", ".join(self.names) or "no parameters"
            raise InputError(f"{unknown[0]} is no parameter of {self.name}, which takes {takes}.")
        if missing := [key for key in self.required if key not in given]:
            raise InputError(f"{self.name} needs a value for {missing[0]}, which has no default.")
        whole = {key for key, number in self.numbers.items() if number.integer}
        return {
            key: int(value) if key in whole and isinstance(value, float) and value.is_integer() else value
            for key, value in given.items()
        }


class Function(Custom):
    def __init__(self, function: Callable[..., Any], name: str) -> None:
        super().__init__(name)
        self.function, self.keywords = function, Keywords(function, name)

    def checked(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return self.keywords.checked(given)

    def attempts(self, graph: Hypergraph, seed: int, limit: float, values: Mapping[str, Any]) -> Attempts:
        """The clock runs while the function does, and while what it gives is checked."""
        score, state = Score(graph, self.name), unstarted(graph)
        score.take(state.colouring)  # so that the kernel is loaded before the clock starts
        given = arrays_of(graph) if is_jitted(unwrapped(self.function)) else sealed(graph)
        call = functools.partial(self.function, given, np.random.default_rng(seed), **values)
        best, fewest, count, spent = state.colouring, graph.M + 1, 0, 0.0
        yield state
        with contextlib.closing(_colourings(call)) as colourings:
            started = running_time()
            for count, colouring in enumerate(colourings, 1):
                score.take(colouring)
                if score.violated < fewest:
                    best, fewest = score.colouring.copy(), score.violated
                spent = running_time() - started
                over = fewest == 0 or state.seconds + spent >= limit
                if over or count == 1 or spent >= SLICE or fewest < _NOTABLE * state.violated:
                    state = replace(
                        state,
                        colouring=best,
                        violated=fewest,
                        current=score.violated,
                        sweeps=count,
                        seconds=state.seconds + spent,
                        stage="searching",
                    )
                    yield state.out_of_time(limit) if over and fewest else state
                    if over:
                        return
                    started = running_time()
        state = replace(state, sweeps=count, seconds=state.seconds + running_time() - started)
        if count:
            failure = f"{self.name} ended with constraints still violated"
            yield replace(state, colouring=best, violated=fewest, current=score.violated, failure=failure)
        else:
            yield replace(state, failure=f"{self.name} ended without giving a colouring")


def _colourings(call: Callable[[], Any]) -> Generator[Any, None, None]:
    result: Any = call()
    if not isinstance(result, Iterator):
        yield result
    elif (returned := (yield from cast(Generator[Any, None, Any], result))) is not None:
        yield returned


def unwrapped(function: Any) -> Any:
    while isinstance(function, functools.partial):
        function = function.func
    return function
