"""The triples of one unit, by subject, for the way back to take one by one.

Whatever is left when it has finished is what the model cannot hold.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from graf2rdf.rdf.syntax.lines import LITERAL, TAGGED, Properties, read_lines
from graf2rdf.rdf.terms import DERIVED, GRAF, WORD_CLASSES, compacted

_INTEGER = re.compile(r"\s*([+-]?[0-9]{1,18})(?:\.0*)?\s*")


class Iri(str):
    """An IRI or a blank node. A plain `str` is the text of a literal."""

    __slots__ = ()


class Tagged(str):
    """The text of a literal that had a language tag."""

    __slots__ = ()


def term_of(object: str) -> str:
    if object[0] == LITERAL:
        return object[1:]
    return Tagged(object[1:]) if object[0] == TAGGED else Iri(object)


def values_of(held: str | list[str] | None) -> list[str]:
    objects = [] if held is None else sorted(set(held)) if isinstance(held, list) else [held]
    return list(map(term_of, objects))


class Leftover(NamedTuple):
    """A statement that the model does not hold, or not in full."""

    subject: str
    predicate: str
    what: str
    #: Whether it is in our own vocabulary.
    is_ours: bool = True

    @classmethod
    def of(cls, subject: str, predicate: str, object: str) -> "Leftover":
        if predicate == "a":
            what = f"the class {compacted(object)}"
            return cls(subject, predicate, what, object.startswith(GRAF))
        return cls(subject, predicate, predicate, predicate.startswith(("graf:", "f:")))


class Statements:
    def __init__(self, blocks: Iterable[bytes] = ()) -> None:
        self.about: dict[str, Properties] = read_lines(blocks)
        self._unwritable: list[Leftover] = []

    def one(self, subject: str, predicate: str) -> str | None:
        """Take the value of a property that the XML has room for only once."""
        if (held := self.about.get(subject, {}).pop(predicate, None)) is None:
            return None
        if isinstance(held, list):
            held, *others = sorted(set(held))
            for _ in others:
                self.note_unwritable(subject, predicate, f"a further {predicate}")
        if held[0] == TAGGED:
            self.note_unwritable(subject, predicate, f"a language tag on {predicate}")
        return term_of(held)

    def text(self, subject: str, predicate: str) -> str | None:
        """Like `one`, for what must be a literal."""
        value = self.one(subject, predicate)
        if isinstance(value, Iri):
            self.note_unwritable(
                subject, predicate, f"<{value}> as its {predicate}, which is no text"
            )
            return None
        return value

    def many(self, subject: str, predicate: str) -> list[str]:
        return values_of(self.about.get(subject, {}).pop(predicate, None))

    def integer(self, subject: str, predicate: str) -> int | None:
        if (value := self.one(subject, predicate)) is None:
            return None
        if found := _INTEGER.fullmatch(value):
            return int(found[1])
        self.note_unwritable(subject, predicate, f"{predicate} {value!r}, which is no integer")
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

    def note_unwritable(self, subject: str, predicate: str, what: str) -> None:
        """For what was taken, but not in full."""
        self._unwritable.append(Leftover(subject, predicate, what))

    def leftovers(self) -> Iterator[Leftover]:
        yield from sorted(self._unwritable)
        for subject, properties in sorted((s, p) for s, p in self.about.items() if p):
            for predicate, value in sorted(properties.items()):
                if predicate not in DERIVED:
                    kept = (
                        o for o in values_of(value) if predicate != "a" or o not in WORD_CLASSES
                    )
                    yield from (Leftover.of(subject, predicate, object) for object in kept)
