"""Cuts a graph into the smallest pieces that can be sent apart."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path


def pieces_of(quads: Path, graph: str) -> Iterator[bytes]:
    """Lines of N-Triples. Those that share blank nodes are one piece, and such pieces come first.

    A blank node is the same node only within one request.
    """
    ending = len(f" <{graph}> .\n".encode())
    naming: dict[bytes, list[bytes]] = defaultdict(list)
    with quads.open("rb") as file:
        for line in file:
            for node in blank_nodes(line):
                naming[node].append(line[:-ending] + b" .\n")
        while naming:
            lines = naming.popitem()[1]
            for line in lines:  # it grows
                for node in blank_nodes(line):
                    lines += naming.pop(node, ())
            yield b"".join(dict.fromkeys(lines))
        file.seek(0)
        yield from (line[:-ending] + b" .\n" for line in file if not blank_nodes(line))


def blank_nodes(line: bytes) -> list[bytes]:
    if b"_:" not in line:
        return []
    subject, _, object, _ = line.split(b" ", 3)
    return [term for term in (subject, object) if term.startswith(b"_:")]
