"""The lines of words, multiword tokens and empty nodes, and the ids that their places give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from graf2rdf.formats.conllu.names import (
    COLUMN,
    COLUMNS,
    EMPTY,
    MULTIWORD,
    NO_VALUE,
    WIDTH,
    WORD,
)
from graf2rdf.formats.line_files import Fault
from graf2rdf.support.diagnostics import failure

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(len(COLUMNS))
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


@dataclass(slots=True, eq=False)
class Row:
    line: int
    #: The ten columns of CoNLL-U.
    cells: list[str]
    label: str
    #: The features that the ten columns do not give.
    further: dict[str, str]
    #: Of a multiword token.
    words: list["Row"] = field(default_factory=list)
    #: In the text of the sentence.
    start: int = 0
    end: int = 0


@dataclass(frozen=True)
class Columns:
    """Those that a file has, in its order."""

    names: tuple[str, ...] = COLUMNS

    @classmethod
    def of(cls, declared: str | None, path: str) -> "Columns":
        names = COLUMNS if declared is None else tuple(declared.split())
        if not names or len(set(names)) < len(names):
            message = "global.columns must name each column once"
            raise failure("unreadable", message, path, 1, advice="Correct that line.")
        return cls(names)

    @cached_property
    def is_plain(self) -> bool:
        return self.names == COLUMNS

    def up_to(self, width: int) -> list[str]:
        """A column that is not declared goes by its number, in a form that no name can have."""
        return [*self.names[:width], *(f"no {at + 1}" for at in range(len(self.names), width))]

    def row(self, text: str, line: int, path: str, faults: list[Fault]) -> Row:
        cells, further = text.split("\t"), dict[str, str]()
        if (width := len(cells)) != len(self.names):
            message = f"the line has {width} columns, and not {len(self.names)}"
            if width == 1:
                advice = "Set the columns off with tabs, or begin a comment with #."
                message = f"{text!r:.40} is no comment, and has no tabs"
                raise failure("unreadable", message, path, line, advice=advice)
            faults.append(Fault("columns", message, line))
            further[WIDTH] = str(width)
        if "" in cells:
            faults.append(Fault("columns", f"column {cells.index('') + 1} is empty", line))
        if text[-1] == " " or " \t" in text or "\t " in text:
            faults.append(Fault("columns", "a column begins or ends with a space", line))
        if further or not self.is_plain:
            named = dict(zip(self.up_to(width), cells, strict=True))
            cells = [named.pop(name, NO_VALUE) for name in COLUMNS]
            further |= {COLUMN + name: x for name, x in named.items() if x != NO_VALUE}
        id = cells[ID]
        label = WORD if id.isdigit() else MULTIWORD if "-" in id else EMPTY if "." in id else WORD
        return Row(line, cells, label, further)


def usual_ids(labels: Sequence[str]) -> list[str]:
    """For a multiword token, that of the word that follows."""
    ids, words, empties = [], 0, 0
    for label in labels:
        if label == WORD:
            words, empties = words + 1, 0
            ids.append(str(words))
        elif label == EMPTY:
            ids.append(f"{words}.{(empties := empties + 1)}")
        else:
            ids.append(str(words + 1))
    return ids


def number_rows(rows: list[Row], has_ids: bool, faults: list[Fault]) -> list[str]:
    """Give multiword tokens their words. An id that its place does not give becomes a feature."""
    ids, words = usual_ids([row.label for row in rows]), [r for r in rows if r.label == WORD]
    covered = 0
    for at, row in enumerate(rows):
        written = row.cells[ID]
        if row.label == MULTIWORD:
            first, found = int(ids[at]), _RANGE.fullmatch(written)
            if found and found[1] == ids[at] and covered < first <= int(found[2]) <= len(words):
                covered = int(found[2])
                row.words = words[first - 1 : covered]
            ids[at] = f"{first}-{covered}" if row.words else f"a range of the words from {first}"
            if written == ids[at] and row.words:
                continue
        elif written == ids[at] or not has_ids:
            row.cells[ID] = ids[at]
            continue
        row.further["id"] = written
        faults.append(Fault("id", f"the id is {written!r:.20}, and not {ids[at]}", row.line))
    return ids
