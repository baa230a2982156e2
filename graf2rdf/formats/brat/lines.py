"""The lines of an .ann file, taken apart and put together."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from graf2rdf.formats.brat import names
from graf2rdf.formats.line_files import BLANK_LINES, leading_space
from graf2rdf.model.spans import Span

_NAME, _NUMBER = r"[^\s:]++", "(?:0|[1-9][0-9]{0,11})"
_SPAN, _TEXT = f"{_NUMBER} {_NUMBER}", r"(?:\t(?P<text>.*))?"
_TYPE = r"(?P<type>\S+)"
_PATTERNS = {
    names.SPAN: rf" (?P<spans>{_SPAN}(?:;{_SPAN})*+){_TEXT}",
    names.EVENT: rf":(?P<target>{_NAME})(?P<arguments>(?: {_NAME}:{_NAME})*+)",
    names.RELATION: rf"(?P<arguments>(?: {_NAME}:{_NAME}){{2}})",
    names.EQUIVALENCE: rf"(?P<arguments>(?: {_NAME})++)",
    names.ATTRIBUTE: rf" (?P<target>{_NAME})(?: (?P<value>\S++))?",
    names.NORMALISATION: rf" (?P<target>{_NAME}) (?P<resource>{_NAME}):(?P<entry>\S++){_TEXT}",
    names.NOTE: rf" (?P<target>{_NAME}){_TEXT}",
}
_LINES = {
    names.LETTERS[space]: (space, re.compile(rf"(?P<id>{_NAME})\t{_TYPE}{rest}[ \t]*+"))
    for space, rest in _PATTERNS.items()
}
_LINES["M"] = _LINES["A"]  # the older name of an attribute is a modification
_LINE = re.compile(rf"(.++)({BLANK_LINES})")
_FEATURES = (names.ID, names.TEXT, names.VALUE, names.RESOURCE, names.ENTRY)


@dataclass(eq=False)
class Line:
    space: str
    type: str
    features: Mapping[str, str]
    #: The id of an event's trigger, or of what an attribute, a normalisation or a note is about.
    target: str = ""
    #: Roles and ids. The members of an equivalence have no role.
    arguments: list[tuple[str, str]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.features.get(names.ID, "")

    def __str__(self) -> str:
        features = self.features
        if self.space == names.OTHER:
            return features.get(names.LINE, "")
        words = [
            *(
                (f"{self.type}:{self.target}",)
                if self.space == names.EVENT
                else (self.type, self.target)
            ),
            ";".join(f"{start} {end}" for start, end in self.spans),
            *(f"{role}:{id}" if role else id for role, id in self.arguments),
            features.get(names.VALUE),
            ":".join(features[x] for x in (names.RESOURCE, names.ENTRY) if x in features),
        ]
        text = [features[names.TEXT]] if names.TEXT in features else []
        return "\t".join([self.id, " ".join(filter(None, words)), *text])


def lines_in(content: str) -> Iterator[tuple[int, str, str]]:
    """The number of each line that is not empty, the line, and all that stands before the next."""
    before = leading_space(content)
    number = 1 + before.count("\n")
    for found in _LINE.finditer(content, len(before)):
        line = found[1].removesuffix("\r")
        yield number, line, found[0][len(line) :]
        number += found[2].count("\n")


def parsed(text: str) -> Line | None:
    """`str` of it gives the line again, less white space at its end."""
    if text[0] not in _LINES or not (found := _LINES[text[0]][1].fullmatch(text)):
        return None
    parts = {name: value for name, value in found.groupdict().items() if value is not None}
    offsets = [int(x) for x in re.findall("[0-9]+", parts.get("spans", ""))]
    return Line(
        _LINES[text[0]][0],
        parts["type"],
        {name: parts[name] for name in _FEATURES if name in parts},
        parts.get("target", ""),
        [word.rpartition(":")[::2] for word in parts.get("arguments", "").split()],
        list(zip(offsets[::2], offsets[1::2], strict=True)),
    )


def unread(text: str) -> Line:
    """It keeps its id, so that other lines can still refer to it."""
    id = {names.ID: text.partition("\t")[0]} if "\t" in text else {}
    return Line(names.OTHER, names.UNREAD, {**id, names.LINE: text})


def quoted(text: str, spans: list[Span]) -> str:
    """What the last column of a span should say."""
    return re.sub("[\r\n]", " ", " ".join(text[start:end] for start, end in spans))
