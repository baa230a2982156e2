"""The triples of one document, by subject, for the way back to take one by one.

Whatever is left when it has finished is what the XML cannot hold.
"""

import re
from collections.abc import Iterable

from graf2rdf.diagnostics import Log
from graf2rdf.rdf.lines import LITERAL, TAGGED, Properties, read_lines
from graf2rdf.rdf.terms import GRAF, compacted

_INTEGER = re.compile(r"\s*([+-]?[0-9]{1,18})(?:\.0*)?\s*")


class Iri(str):
    """An IRI or a blank node. A plain `str` is the text of a literal."""

    __slots__ = ()


class Tagged(str):
    """The text of a literal that had a language tag."""

    __slots__ = ()


def term_of(object: str) -> str:
    return (
        object[1:]
        if object[0] == LITERAL
        else Tagged(object[1:])
        if object[0] == TAGGED
        else Iri(object)
    )


class Statements:
    def __init__(self, blocks: Iterable[bytes] = ()) -> None:
        self.about = read_lines(blocks)
        #: What was taken, but not in full.
        self._spoilt: list[tuple[str, str]] = []

    def borrow(self, other: "Statements", subjects: Iterable[str]) -> list[str]:
        """Copy these subjects from `other`, with all there that ours lead to. Returns those copied."""
        copied = []
        pending = [*subjects, *(v for p in self.about.values() for v in _contents(p))]
        for subject in pending:
            if subject in other.about and subject not in self.about:
                self.about[subject] = dict(other.about[subject])
                copied.append(subject)
                pending += _contents(other.about[subject])
        return copied

    def one(self, subject: str, predicate: str) -> str | None:
        """Take the value of a property that the XML has room for only once."""
        if (held := self.about.get(subject, {}).pop(predicate, None)) is None:
            return None
        if isinstance(held, list):
            held, *others = sorted(set(held))
            self._spoilt += [(subject, f"a further {predicate}")] * len(others)
        if held[0] == TAGGED:
            self.spoil(subject, f"a language tag on {predicate}")
        return term_of(held)

    def many(self, subject: str, predicate: str) -> list[str]:
        return values_of(self.about.get(subject, {}).pop(predicate, None))

    def integer(self, subject: str, predicate: str) -> int | None:
        value = self.one(subject, predicate)
        if value is not None and value.isascii() and value.isdigit() and len(value) < 19:
            return int(value)
        if value is not None and (found := _INTEGER.fullmatch(value)):
            return int(found[1])
        if value is not None:
            self.spoil(subject, f"{predicate} {value!r}, which is no integer")
        return None

    def flag(self, subject: str, predicate: str) -> bool:
        return self.one(subject, predicate) in ("true", "1")

    def take_type(self, subject: str, known: Iterable[str]) -> str | None:
        """Take the first of the subject's classes that is one of `known`, written as `graf:Node`."""
        held = self.about.get(subject, {}).pop("a", [])
        types = sorted(set(held)) if isinstance(held, list) else [held]
        found = next((type_ for type_ in types if compacted(type_) in known), None)
        if others := [type_ for type_ in types if type_ != found]:
            self.about[subject]["a"] = others
        return found and compacted(found)

    def spoil(self, subject: str, what: str) -> None:
        self._spoilt.append((subject, what))

    def report_rest(self, log: Log) -> None:
        for subject, what in sorted(self._spoilt):
            log.add("unwritable-statements", f"<{subject}> has {what}")
        for subject, properties in sorted((s, p) for s, p in self.about.items() if p):
            for predicate, value in sorted(properties.items()):
                for object in values_of(value):
                    ours = (
                        object.startswith(GRAF)
                        if predicate == "a"
                        else predicate.startswith(("graf:", "f:"))
                    )
                    what = f"the class {compacted(object)}" if predicate == "a" else predicate
                    log.add(
                        "unwritable-statements" if ours else "foreign-statements",
                        f"<{subject}> has {what}",
                    )


def values_of(held: str | list[str] | None) -> list[str]:
    objects = [] if held is None else sorted(set(held)) if isinstance(held, list) else [held]
    return list(map(term_of, objects))


def _contents(properties: Properties) -> list[str]:
    """The resources that a subject holds, as opposed to those it refers to."""
    holding = ("graf:part", "graf:header", "graf:attribute", "graf:primaryText", "f:")
    held = (values_of(value) for name, value in properties.items() if name.startswith(holding))
    return [value for values in held for value in values if isinstance(value, Iri)]
