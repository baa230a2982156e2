"""Sorts lines of N-Quads by the file that their subject belongs to, in flat memory.

The way back needs one document at a time, but triples come in any order. So each line goes on the
shelf of its stem: its subject up to the `#`. Long runs of a plain file are noted where they lie.
All other lines go to a scratch file, in packed blocks that each point to the shelf's block before.
"""

import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from isal import isal_zlib

from graf2rdf.rdf.parsing import canonical_lines
from graf2rdf.rdf.terms import GRAF

BLANK_NODES = "_:"
_RUN = re.compile(rb"<([^#>\\\n]*+)#[^>\\\n]*+> .*\n(?:<\1#.*\n)*|<([^#>\\\n]*+)> .*\n|.*\n")
_OUTLINE = re.compile(
    rb"<[^>]*> <%b(?:document|resource)> |<[^>]*> <[^>]*#type> <%b"
    % ((re.escape(GRAF).encode(),) * 2)
)
_LINK = struct.Struct("<qq")
_LONG_RUN = 1 << 15
_HELD_MOST = 48 << 20
_BLOCK_MOST = 1 << 20


@dataclass
class Shelf:
    scratch: Path
    size: int = 0
    #: The offset of its newest block in the scratch file, or -1.
    newest: int = -1
    runs: list[tuple[Path, int, int]] = field(default_factory=list)

    def blocks(self) -> Iterator[bytes]:
        """Its lines, in no particular order. No block splits a line."""
        for path, offset, length in self.runs:
            with path.open("rb") as file:
                file.seek(offset)
                yield file.read(length)
        if (offset := self.newest) >= 0:
            with self.scratch.open("rb") as file:
                while offset >= 0:
                    file.seek(offset)
                    offset, length = _LINK.unpack(file.read(_LINK.size))
                    yield isal_zlib.decompress(file.read(length))


class Shelves:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._shelves: defaultdict[bytes, Shelf] = defaultdict(lambda: Shelf(scratch))
        self._held: defaultdict[bytes, bytearray] = defaultdict(bytearray)
        self._held_size = 0
        self._unfinished = bytearray()
        self._place: Path | None = None
        self._offset = 0
        self._blank_prefix = ""
        #: The few lines that say which files there are, and which document each belongs to.
        self.outline = bytearray()

    def begin(self, place: Path | None = None, blank_prefix: str = "") -> None:
        """Start on a new source. `place` is a file that holds the very bytes that will be added."""
        self._finish_source()
        self._place, self._offset, self._blank_prefix = place, 0, blank_prefix

    def add(self, data: bytes) -> None:
        """Raises SyntaxError for a line that is plainly not N-Quads."""
        cut = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        if not cut:
            self._unfinished += data
            return
        lines = b"".join((self._unfinished, memoryview(data)[:cut]))
        self._unfinished = bytearray(data[cut:])
        offset, self._offset = self._offset, self._offset + len(lines)
        if (
            self._blank_prefix and BLANK_NODES.encode() in lines
        ):  # each file has blank nodes of its own
            self._sort(canonical_lines(lines, self._blank_prefix), None)
        elif b"\r" in lines:
            self._sort(lines.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), None)
        else:
            self._sort(lines, offset if self._place else None)

    def _sort(self, lines: bytes, offset: int | None) -> None:
        held, odd = self._held, []
        for run in _RUN.finditer(lines):
            stem = run[1]
            if stem is None:
                if (stem := run[2]) is None:
                    odd.append(run[0])
                    continue
                if _OUTLINE.match(run[0]):
                    self.outline += run[0]
            start, end = run.span()
            if offset is not None and self._place and end - start >= _LONG_RUN:
                self._shelves[stem].runs.append((self._place, offset + start, end - start))
                self._shelves[stem].size += end - start
            else:
                held[stem] += lines[start:end]
                self._held_size += end - start
                if len(held[stem]) > _BLOCK_MOST:
                    self._put_away([stem])
        if odd:
            self._sort_odd(b"".join(odd))
        if self._held_size > _HELD_MOST:
            self._put_away(list(held))

    def _sort_odd(self, lines: bytes) -> None:
        """Comments, blank nodes, escapes in a subject, or unusual spacing."""
        if lines.strip():
            canonical = canonical_lines(lines).splitlines(keepends=True)
            blank = b"".join(line for line in canonical if not line.startswith(b"<"))
            self._held[BLANK_NODES.encode()] += blank
            self._held_size += len(blank)
            self._sort(b"".join(line for line in canonical if line.startswith(b"<")), None)

    def _put_away(self, stems: list[bytes]) -> None:
        with self._scratch.open("ab") as file:
            for stem in stems:
                if lines := self._held.pop(stem):
                    shelf, packed = self._shelves[stem], isal_zlib.compress(lines, 1)
                    link, shelf.newest = _LINK.pack(shelf.newest, len(packed)), file.tell()
                    file.write(link + packed)
                    shelf.size += len(lines)
                    self._held_size -= len(lines)

    def _finish_source(self) -> None:
        if self._unfinished:
            self._place = None
            self.add(b"\n")

    def close(self) -> dict[str, Shelf]:
        self._finish_source()
        self._put_away(list(self._held))
        return {stem.decode(errors="replace"): shelf for stem, shelf in self._shelves.items()}
