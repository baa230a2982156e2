"""Warnings and errors as data. Each has a stable code, and the code says what to do."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from graf2rdf.support.codes import ALL_SHOWN, ERRORS, NOTES, WARNINGS

if TYPE_CHECKING:
    from graf2rdf.model.graph import Item, Layer

#: How many cases of one code are kept. The others are only counted.
CASES_KEPT = 20


@dataclass(frozen=True)
class Diagnostic:
    code: str
    message: str
    file: str | None = None
    line: int | None = None
    id: str | None = None
    #: Advice for this case, where that of its code would not fit.
    remedy: str | None = None

    @property
    def severity(self) -> Literal["note", "warning", "error"]:
        return "note" if self.code in NOTES else "warning" if self.code in WARNINGS else "error"

    @property
    def advice(self) -> str:
        return self.remedy or (NOTES | WARNINGS | ERRORS)[self.code]

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        place += f" (id {self.id})" if self.id is not None else ""
        return f"{place.strip()}: {self.message}" if place else self.message


class Graf2RdfError(Exception):
    """The job could not be done. Every error that the library raises on purpose is one of these."""

    def __init__(self, diagnostic: Diagnostic, log: Log | None = None) -> None:
        super().__init__(diagnostic, log)
        self.diagnostic = diagnostic
        #: What had been found up to then, where that explains the error.
        self.log = log

    def __str__(self) -> str:
        return f"{self.diagnostic} [{self.diagnostic.code}] {self.diagnostic.advice}"


def failure(
    code: str,
    message: str,
    file: object = None,
    line: int | None = None,
    id: str | None = None,
    *,
    advice: str | None = None,
) -> Graf2RdfError:
    shown = None if file is None else str(file)
    return Graf2RdfError(Diagnostic(code, message, shown, line, id, advice))


@dataclass
class Log:
    """The diagnostics of a job: all counted by code, the first few of each code and all errors kept."""

    counts: Counter[str] = field(default_factory=Counter)
    cases: list[Diagnostic] = field(default_factory=list)

    def add(
        self,
        code: str,
        message: str,
        file: str | None = None,
        line: int | None = None,
        id: str | None = None,
        count: int = 1,
        *,
        advice: str | None = None,
    ) -> None:
        self.record(Diagnostic(code, message, file, line, id, advice), count)

    def about(self, code: str, message: str, layer: Layer, item: Item, count: int = 1) -> None:
        """Report on an item of a layer. Its line is looked up only if the case is kept."""
        if self._has_room(code):
            line = layer.line_of(layer.items.index(item))
            self.cases.append(Diagnostic(code, message, layer.source or layer.path, line, item.id))
        self.counts[code] += count

    def record(self, diagnostic: Diagnostic, count: int = 1) -> None:
        if self._has_room(diagnostic.code):
            self.cases.append(diagnostic)
        self.counts[diagnostic.code] += count

    def merge(self, other: Log) -> None:
        for case in other.cases:
            self.record(case, 0)
        self.counts.update(other.counts)

    def forget(self, *codes: str) -> None:
        self.cases = [case for case in self.cases if case.code not in codes]
        self.counts = Counter({code: n for code, n in self.counts.items() if code not in codes})

    def _has_room(self, code: str) -> bool:
        if code in ERRORS or code in ALL_SHOWN:
            return True
        return sum(case.code == code for case in self.cases) < CASES_KEPT

    @property
    def warnings(self) -> int:
        return sum(count for code, count in self.counts.items() if code in WARNINGS)

    @property
    def errors(self) -> list[Diagnostic]:
        return [case for case in self.cases if case.severity == "error"]
