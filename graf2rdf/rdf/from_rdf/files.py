"""Sorts the triples of RDF files into buckets, and says where a bad line is."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from graf2rdf.rdf.from_rdf.buckets import LineSorter
from graf2rdf.rdf.iris import DEFAULT_BASE
from graf2rdf.rdf.syntax.parsing import explain_bad_line, read_quads, utf8_blocks, write_lines
from graf2rdf.rdf.syntax.syntaxes import Syntax
from graf2rdf.support.files.reading import GZIP_MAGIC, marked_encoding


@contextmanager
def explained(files: list[Path]) -> Iterator[None]:
    """Turns an error in a line from these files into one that says where it is."""
    try:
        yield
    except SyntaxError as error:
        raise explain_bad_line(files, str(error)) from None


def sort_files(files: dict[Path, Syntax], sorter: LineSorter, base: str | None) -> None:
    for number, (path, syntax) in enumerate(files.items()):
        # Each file has blank nodes of its own.
        blank_prefix = f"f{number}x" if len(files) > 1 else ""
        with explained(list(files)):
            if syntax.name == "nq":
                sorter.begin(path if _is_plain_utf8(path) else None, blank_prefix)
                for block in utf8_blocks(path):
                    sorter.add(block)
            else:
                sorter.begin(None, blank_prefix)
                read_quads(path, syntax, base or DEFAULT_BASE, lambda q: write_lines(q, sorter.add))
            sorter.begin()


def _is_plain_utf8(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(4)
    return not (start.startswith(GZIP_MAGIC) or marked_encoding(start))
