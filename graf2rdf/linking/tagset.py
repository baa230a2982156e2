"""Tags, and the five ways in which OLiA lets a value match one."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

OLIA = "http://purl.org/olia/olia.owl#"
OLIA_TOP = "http://purl.org/olia/olia-top.owl#"
OURS = "https://w3id.org/graf2rdf/tag/"

#: Ends the text of the tag that a value has as an alternative: `Acc,Nom` only allows each case.
ONE_OF_SEVERAL = ","

EXACT = "hasTag"
MATCHES: dict[str, Callable[[str, str], object]] = {
    EXACT: str.__eq__,
    "hasTagStartingWith": str.startswith,
    "hasTagEndingWith": str.endswith,
    "hasTagContaining": str.__contains__,
    "hasTagMatching": lambda value, pattern: re.search(pattern, value),
}


class Tag(NamedTuple):
    iri: str
    #: The IRIs of all the reference classes that it entails.
    classes: tuple[str, ...]
    #: Those that it may have: `IN` is a preposition or a conjunction, and so entails neither.
    possibly: tuple[str, ...] = ()
    #: `OLiA`, `graf2rdf, model-labelled`, or the file that a user gave.
    source: str = "OLiA"


class Entry(NamedTuple):
    text: str
    match: str
    tag: Tag


@dataclass
class Tagset:
    name: str
    description: str
    entries: list[Entry]
    #: Tagsets of one family agree wherever they overlap, so a tie between them is no doubt.
    family: str = ""
    is_part_of_speech: bool = False
    #: A pattern that cuts a value such as `LOC-PRD` into tags, each of which must then be exact.
    separator: str | None = None
    is_users: bool = False
    #: A pattern that a value must match before any other pattern is tried.
    shape: str = ""

    @cached_property
    def _exact(self) -> dict[str, list[Tag]]:
        table: dict[str, list[Tag]] = {}
        for entry in self.entries:
            if entry.match == EXACT or self.separator:
                table.setdefault(entry.text, []).append(entry.tag)
        return table

    @cached_property
    def _patterns(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.match != EXACT]

    def tags(self, value: str, feature: str = "") -> tuple[Tag, ...]:
        value = value.strip()
        found = self._exact.get(value, [])
        if self.separator is None:
            if self._patterns and re.match(self.shape, value):
                found = found + [e.tag for e in self._patterns if MATCHES[e.match](value, e.text)]
        elif not found:
            pieces = [self._exact.get(piece) for piece in re.split(self.separator, value) if piece]
            found = [tag for tags in pieces for tag in tags or ()] if all(pieces) else []
        return tuple(dict.fromkeys(found))


class NamedTagset(Tagset):
    """Its tags are features with their values, such as `Number=Plur`."""

    @cached_property
    def features(self) -> set[str]:
        return {entry.text.partition("=")[0] for entry in self.entries}

    def tags(self, value: str, feature: str = "") -> tuple[Tag, ...]:
        """The value of a feature, or a whole list: `Case=Acc,Nom|Number=Plur`."""
        stated = value.split("|") if "=" in value else [f"{feature}={value}"]
        found: list[Tag] = []
        for name, _, values in (pair.partition("=") for pair in stated):
            choices = re.split("[,|]", values)
            mark = ONE_OF_SEVERAL if len(choices) > 1 else ""
            for choice in choices:
                found += self._exact.get(f"{name.strip()}={choice.strip()}{mark}", ())
        return tuple(dict.fromkeys(found))
