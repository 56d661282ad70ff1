"""A class on one server: ``python -m benchmarks.load [STAGE…]``. Server and clients share the cores."""

import asyncio
import random
import statistics
import time

import click
import psutil

from bicolor.precompile import precompile
from tests.harness.client import Client
from tests.harness.server import Server, serving

from .students import Student, browsing, percentiles

_HARD = "L=128&time_limit=900&seed={}"  # no search solves it


def _busy(server: Server) -> float:
    return sum(psutil.Process(server.process.pid).cpu_times()[:2])


async def _settle(page: Client) -> None:
    await page.until(lambda: "Up to date" in page.text("status"))


async def neighbours(server: Server) -> None:
    """One slider on an idle server, and beside two pages that search. Every L is new to the server."""
    student = await Student(1).enter(server.address, "K=9&L=1400")
    values = random.Random(0).sample(range(1100, 1580), 200)
    idle, loaded = [], []
    for turn in range(4):  # in turns, since the machine's speed drifts
        others = [await Client().open(server.address, _HARD.format(seed)) for seed in (1, 2) if turn % 2]
        for other in others:
            await other.until(lambda other=other: len(other.column("violated", "x")) > 2)
        for L in values[turn::4]:
            (loaded if others else idle).append(await student.move(L))
            await asyncio.sleep(0.6)
        for other in others:
            other.close()
    student.page.close()
    ratio = statistics.quantiles(loaded, n=20)[-1] / statistics.quantiles(idle, n=20)[-1]
    print(f"Idle server: {percentiles(idle)}\nBeside two searches: {percentiles(loaded)}: {ratio:.1f}×")


async def whole_class(server: Server, pages: int = 30, browsers: int = 3, seconds: float = 300) -> None:
    started = time.perf_counter()
    students = await asyncio.gather(
        *(Student(1000 * place).enter(server.address) for place in range(1, pages - browsers + 1))
    )
    print(f"{len(students)} pages opened at once in {time.perf_counter() - started:.0f} s")
    async with browsing(server.address, browsers) as viewers:
        end, before = time.perf_counter() + seconds, _busy(server)
        await asyncio.gather(*(each.work(end) for each in (*students, *viewers)))
        print(f"The server used {(_busy(server) - before) / seconds:.2f} cores")
        for each in (*students, *viewers):
            await each.check()
    for kind, group in (("Clients", students), ("Browsers", viewers)):
        print(f"{kind}: {percentiles([delay for each in group for delay in each.delays])}")
    print(f"Searches of the clients: {percentiles([wait for each in students for wait in each.searches])}")
    print(f"Faults: {[fault for each in (*students, *viewers) for fault in each.faults]}")
    print(f"Memory: {psutil.Process(server.process.pid).memory_info().rss / 1e6:.0f} MB")
    for student in students:
        student.page.close()


async def sharing(server: Server) -> None:
    """Ten pages ask for the same three searches, and then each for its own."""
    costs = []
    for seeds in ([50] * 10, range(100, 200, 10)):
        query = "view=algorithms&method=quadrature&compare=auto&runs=3&seed={}"
        pages = [await Client().open(server.address, query.format(seed)) for seed in seeds]
        await asyncio.gather(*map(_settle, pages))
        before = _busy(server)
        for page in pages:
            await page.press("Compare algorithms")
        for page in pages:
            await page.until(lambda page=page: "of 3" in page.text("summary"))
            page.close()
        costs.append(_busy(server) - before)
    equal, different = costs
    print(f"Processor time: {equal:.0f} s if equal, {different:.0f} s if not: {different / equal:.1f}×")


async def closing(server: Server) -> None:
    process, delays = psutil.Process(server.process.pid), []
    for seed in range(10, 15):
        page = await Client().open(server.address, _HARD.format(seed) + "&Np=200000&N=39000")
        await page.until(lambda page=page: len(page.column("violated", "x")) > 2)
        page.close()
        closed = time.perf_counter()
        await asyncio.sleep(0.01)
        while process.cpu_percent(0.1) > 30:
            pass
        delays.append(time.perf_counter() - closed)
    print(f"Work stops at most {max(delays):.1f} s after its page closes")


async def leaks(server: Server) -> None:
    async def visit() -> None:
        page = await Client().open(server.address)
        await page.until(lambda: page.column("solutions auto", "x"))
        page.close()

    levels = []
    for visits in (40, 200):
        for _ in range(visits // 5):
            await asyncio.gather(*(visit() for _ in range(5)))
        await asyncio.sleep(50)  # a session outlives its page by 15 s, and its socket's timers by 37 s
        process = psutil.Process(server.process.pid)
        levels.append((process.num_threads(), process.memory_info().rss / 1e6))
    for name, warm, later in zip(("Threads", "Megabytes"), *levels, strict=True):
        print(f"{name}: {warm:.0f} when warm, {later:.0f} after 200 more pages: {later / warm:.2f}×")


STAGES = {stage.__name__: stage for stage in (neighbours, whole_class, sharing, closing, leaks)}


async def _run(stage: str, server: Server) -> None:
    warming = await Client().open(server.address, "Np=1000")
    await _settle(warming)
    warming.close()
    await asyncio.wait_for(STAGES[stage](server), 1200)


@click.command()
@click.argument("stages", nargs=-1, type=click.Choice(list(STAGES)))
def main(stages: tuple[str, ...]) -> None:
    precompile()
    for stage in stages or STAGES:
        with serving() as server:
            asyncio.run(_run(stage, server))
            print(f"Failures in the server's log: {len(server.complaints())}\n")


if __name__ == "__main__":
    main()
