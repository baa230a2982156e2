"""`diff`: two corpora, in any formats, compared as LAF."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from urllib.parse import unquote

from graf2rdf.corpus.corpus import UnitSource
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log
from graf2rdf.graf.upgrade import unify_structure
from graf2rdf.model.compare import Difference, differences

#: For each document. The others are only counted.
DIFFERENCES_KEPT = 100


@dataclass(frozen=True)
class DiffResult:
    #: How many differences there are. `differences` has at most 100 for each document.
    count: int
    differences: list[Difference]
    documents: int
    log: Log

    @property
    def same(self) -> bool:
        return self.count == 0


@dataclass
class _Pair:
    first: UnitSource
    second: UnitSource

    @property
    def size(self) -> int:
        return self.first.size + self.second.size


def diff(
    first: Input,
    second: Input,
    *,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> DiffResult:
    """Compare what two corpora say. Base IRI, dialect, encoding and file order do not count."""
    run, options = (
        Run(jobs, progress=progress),
        InputOptions(
            offsets=offsets,
            text_encoding=text_encoding,
            schema_path=schema_path,
            text_member=text_member,
        ),
    )
    with open_corpus(first, options, run.log) as a, open_corpus(second, options, run.log) as b:
        run.admit(a)
        run.admit(b)
        ours, theirs = ({unit.address: unit for unit in corpus.units} for corpus in (a, b))
        found = [
            Difference(
                unquote(address),
                None,
                f"the document is only in the {'first' if address in ours else 'second'}",
            )
            for address in sorted(ours.keys() ^ theirs.keys())
        ]
        count = len(found)
        pairs = [
            _Pair(unit, theirs[address]) for address, unit in ours.items() if address in theirs
        ]
        for kept, more in run.each(_compare, pairs):
            found += kept
            count += len(kept) + more
        return DiffResult(count, found, max(len(a.documents), len(b.documents)), run.log)


def _compare(pair: _Pair, position: int, log: Log) -> tuple[list[Difference], int]:
    a, b = pair.first.load(log), pair.second.load(log)
    unify_structure(a, "iso")
    unify_structure(b, "iso")
    found = differences(a, b)
    return list(islice(found, DIFFERENCES_KEPT)), sum(1 for _ in found)
