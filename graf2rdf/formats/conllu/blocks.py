"""Divides CoNLL-U into blocks of lines, one for each sentence, and joins them again."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from graf2rdf.formats.conllu.names import AFTER, BEFORE, LINE_ENDS
from graf2rdf.formats.line_files import BLANK_LINES, BLANKS, BYTE_ORDER_MARK, Fault, leading_space

_BLOCK = re.compile(rf"(.++(?:\n(?![ \t\r]*+(?:\n|\Z)).++)*+)({BLANK_LINES})")
_ENDS = {"lf": "\n", "crlf": "\r\n"}


class Block(NamedTuple):
    line: int
    lines: list[str]
    #: The features that record how it is set off, and how its lines end.
    layout: dict[str, str]


def blocks_in(content: str, line: int, faults: list[Fault]) -> Iterator[Block]:
    before = leading_space(content)
    if before.removeprefix(BYTE_ORDER_MARK):
        faults.append(Fault("empty-line", "an empty line stands before any sentence", line))
    line += before.count("\n")
    for found in _BLOCK.finditer(content, len(before)):
        body, after = found.groups()
        layout, newline, lines = {}, "\n", body.split("\n")
        if "\r" in body:
            after = "\r" * body.endswith("\r") + after
            ends = ["crlf" if x.endswith("\r") else "lf" for x in lines]
            lines, newline = [x.removesuffix("\r") for x in lines], _ENDS[ends[-1]]
            layout[LINE_ENDS] = " ".join(ends if "lf" in ends else ends[:1])
            faults += [
                Fault("line-end", "a carriage return stands inside the line", at)
                for at, x in enumerate(lines, line)
                if "\r" in x
            ]
        if after != newline * 2:
            layout[AFTER] = after
            if after.replace("\r\n", "\n") != "\n\n":
                message = "one empty line, with nothing in it, must follow a sentence"
                faults.append(Fault("empty-line", message, line + len(lines)))
        yield Block(line, lines, layout)
        line += found[0].count("\n")


def joined(lines: list[str], layout: Mapping[str, str], *, is_followed: bool) -> str:
    """Only the last block of a file can do without its empty line."""
    ends = [_ENDS.get(name, "\n") for name in layout.get(LINE_ENDS, "").split()] or ["\n"]
    after = layout.get(AFTER)
    if after is None or after.strip(BLANKS) or (is_followed and not _is_set_off(after)):
        after = ends[-1] * 2
    ends += ends[-1:] * (len(lines) - len(ends))
    return "".join(map(str.__add__, lines[:-1], ends)) + lines[-1] + after


def _is_set_off(after: str) -> bool:
    return after.count("\n") > 1 and after.endswith("\n")


def opening(layout: Mapping[str, str], *, follows: bool) -> str:
    """What stands before a document's first block. It has no place in the middle of a file."""
    return "" if follows else leading_space(layout.get(BEFORE, ""))
