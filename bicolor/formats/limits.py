"""How large a file may be. Every limit follows from the one on links."""

from dataclasses import dataclass

from bicolor.inputs import MAX_LINKS, VERTICES, InputError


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

    def check_size(self, size: int) -> None:
        if size > self.size:
            raise InputError(f"the file holds more than the limit of {self.size / 2**20:.0f} MiB of text.")

    def check_links(self, links: int) -> None:
        if links > self.links:
            raise self.too_many_links()

    def check_vertices(self, vertices: int) -> None:
        if vertices > self.vertices:
            raise InputError(f"the file has {vertices} vertices, and the limit is {self.vertices}.")

    def too_many_links(self) -> InputError:
        return InputError(f"the file is past the limit of {self.links} links (vertices in hyperedges).")
