"""How large a file may be. Every limit follows from the one on links."""

from dataclasses import dataclass
from typing import NamedTuple

from bicolor.inputs import MAX_LINKS, VERTICES, InputError


class Budget(NamedTuple):
    """What a file within the limits can hold at most, so that a larger one is refused before it is kept."""

    cells: int  # runs of characters between separators and line ends
    comments: str = ""  # each of these starts a line that does not count
    separators: str = " \t,;"
    distinct: int | None = None  # different cells


@dataclass(frozen=True)
class Limits:
    links: int = MAX_LINKS

    @property
    def vertices(self) -> int:
        return min(self.links, int(VERTICES.high))

    @property
    def size(self) -> int:
        """In bytes, once unpacked. Indented HIF takes up to about 100 for a link."""
        return min(2**30, 2**20 + 100 * self.links)

    @property
    def json_values(self) -> int:
        """An incidence of HIF takes three, or six with attributes."""
        return 10_000 + 12 * min(self.links, 10_000_000)

    def check_size(self, size: int) -> None:
        if size > self.size:
            raise InputError(f"the file holds more than the limit of {self.size / 2**20:.0f} MiB of text.")

    def check_links(self, links: int) -> None:
        if links > self.links:
            raise self.too_many_links()

    def check_vertices(self, vertices: int) -> None:
        if vertices > self.vertices:
            raise InputError(f"the hypergraph has {vertices} vertices, and the limit is {self.vertices}.")

    def check_header(self, line: int, vertices: int, hyperedges: int, links: int = 0) -> None:
        if vertices > self.vertices or max(hyperedges, links) > self.links:
            raise InputError(
                f"line {line}: the header declares {vertices} vertices and "
                + (f"{links} links" if links > hyperedges else f"{hyperedges} hyperedges")
                + f", and the limits are {self.vertices} vertices and {self.links} links."
            )

    def too_many_links(self) -> InputError:
        return InputError(f"the file is past the limit of {self.links} links (vertices in hyperedges).")
