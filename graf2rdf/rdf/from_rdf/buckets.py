"""Sorts lines of N-Quads by the file that their subject belongs to, in flat memory.

The way back needs one document at a time, but triples come in any order. So each line goes in the
bucket of its stem: its subject up to the `#`. Long runs of a plain file are noted where they lie.
All other lines go to a scratch file, in compressed blocks that each point to the bucket's block before.
"""

import re
import struct
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, NamedTuple

from isal import isal_zlib

from graf2rdf.rdf.syntax.parsing import canonical_lines
from graf2rdf.rdf.terms import GRAF

BLANK_NODES = "_:"
_RUN = re.compile(rb"<([^#>\\\n]*+)#[^>\\\n]*+> .*+\n(?:<\1#.*+\n)*+|<([^#>\\\n]*+)> .*+\n|.*+\n")
_OUTLINE = re.compile(
    rb"<[^>]*> <%b(?:document|resource|path|header)> |<[^>]*> <[^>]*#type> <%b"
    % ((re.escape(GRAF).encode(),) * 2)
)
_LINK = struct.Struct("<qq")
_LONG_RUN = 1 << 15
_HELD_MOST = 48 << 20
_BLOCK_MOST = 1 << 20


class _Run(NamedTuple):
    """Lines that are left where they lie."""

    #: The offset of the bucket's last block before them, or -1.
    after: int
    path: Path
    offset: int
    length: int


@dataclass
class Bucket:
    scratch: Path
    size: int = 0
    #: The offset of its newest block in the scratch file, or -1.
    newest: int = -1
    runs: list[_Run] = field(default_factory=list)

    def blocks(self) -> Iterator[bytes]:
        """Its lines, in the order that they came in. No block splits a line."""
        runs = deque(self.runs)
        with self.scratch.open("rb") as scratch:
            for offset, length in [*self._chain(scratch), (sys.maxsize, 0)]:
                while runs and runs[0].after < offset:
                    with (run := runs.popleft()).path.open("rb") as file:
                        file.seek(run.offset)
                        yield file.read(run.length)
                if length:
                    scratch.seek(offset + _LINK.size)
                    yield isal_zlib.decompress(scratch.read(length))

    def _chain(self, scratch: BinaryIO) -> list[tuple[int, int]]:
        """The offset and length of each block, oldest first."""
        chain, offset = [], self.newest
        while offset >= 0:
            scratch.seek(offset)
            before, length = _LINK.unpack(scratch.read(_LINK.size))
            chain.append((offset, length))
            offset = before
        return chain[::-1]


class LineSorter:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._buckets: defaultdict[bytes, Bucket] = defaultdict(lambda: Bucket(scratch))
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
        if self._blank_prefix and BLANK_NODES.encode() in lines:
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
                if stem in held:
                    self._put_away([stem])
                bucket = self._buckets[stem]
                bucket.runs.append(_Run(bucket.newest, self._place, offset + start, end - start))
                bucket.size += end - start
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
                    bucket, compressed = self._buckets[stem], isal_zlib.compress(lines, 1)
                    link, bucket.newest = _LINK.pack(bucket.newest, len(compressed)), file.tell()
                    file.write(link + compressed)
                    bucket.size += len(lines)
                    self._held_size -= len(lines)

    def _finish_source(self) -> None:
        if self._unfinished:
            self._place = None
            self.add(b"\n")

    def close(self) -> dict[str, Bucket]:
        self._finish_source()
        self._put_away(list(self._held))
        return {stem.decode(errors="replace"): bucket for stem, bucket in self._buckets.items()}
