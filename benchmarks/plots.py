"""The server's processor time for a Python view's plot of Σ(s): an update beside a first show."""

import statistics
import time
from collections.abc import Callable

from bicolor.components.views.plots import Plot
from bokeh.document import Document

import bicolor
from bicolor.pictures.complexity import curve_picture

ROUNDS = 15


def milliseconds(work: Callable[[int], object]) -> float:
    times = []
    for number in range(ROUNDS):
        start = time.process_time()
        work(number)
        times.append(time.process_time() - start)
    return 1000 * statistics.median(times)


def main() -> None:
    curves = [bicolor.complexity(6, L) for L in (120, 121)]
    pictures = list(map(curve_picture, curves))

    def opened(_: int) -> Plot:
        plot, document = Plot("Complexity", print), Document()
        plot.show(pictures[1], "light")
        document.add_root(plot.pane.get_root(document))
        return plot

    plot = opened(0)
    described = milliseconds(lambda number: curve_picture(curves[number % 2]))
    first = milliseconds(opened)
    update = milliseconds(lambda number: plot.show(pictures[number % 2], "light"))
    print(f"picture {described:.1f} ms, first show {first:.0f} ms, update {update:.0f} ms")
    print(f"update / first show: {update / first:.2f}")


if __name__ == "__main__":
    main()
