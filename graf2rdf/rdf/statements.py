"""The triples of one document, by subject, for the way back to take one by one.

Whatever is left when it has finished is what the XML cannot hold.
"""

import json
import re
from collections.abc import Iterable
from typing import TypeAlias

from graf2rdf.diagnostics import Log
from graf2rdf.memo import Memo
from graf2rdf.rdf.parsing import canonical_lines
from graf2rdf.rdf.terms import DERIVED, GRAF, RDF, compacted


class Iri(str):
    """An IRI or a blank node. A plain `str` is the text of a literal."""

    __slots__ = ()


class Tagged(str):
    """The text of a literal that had a language tag."""

    __slots__ = ()


class BadLineError(Exception):
    pass


#: predicate -> object, or a list if there are several. Predicates are written as `graf:label`.
Properties: TypeAlias = dict[str, str | list[str]]

_IRI = r"<([A-Za-z][^\x00-\x20<>\"{}|^`\\]*+)>"
_NODE = re.compile(rf"{_IRI}|(_:\S+)")
_OBJECT = re.compile(
    rf'(?:{_IRI}|(_:\S*[^.\s])|"((?:[^"\\]++|\\.)*+)"(?:\^\^<[^ >]*+>|(@[\w-]+))?) (?:<[^ >]*+> |_:\S+ )?\.'
)
_ESCAPE = re.compile(r"\\(?:U([0-9A-Fa-f]{8})|(.))")
_SURROGATE = re.compile("[\ud800-\udfff]")
_INTEGER = re.compile(r"\s*([+-]?[0-9]{1,18})(?:\.0*)?\s*")


def _node(written: str) -> str:
    if found := _NODE.fullmatch(written):
        return found[1] or found[2]
    raise ValueError(written)


def _predicate(written: str) -> str | None:
    iri = _node(written)
    name = "a" if iri == RDF + "type" else compacted(iri)
    if name == iri:
        return written  # in brackets, so that the scheme `f:` is not taken for the prefix
    return None if name in DERIVED else name


def _object(written: str) -> str:
    found = _OBJECT.fullmatch(written)
    if found is None:
        raise ValueError(written)
    iri, blank, text, language = found.groups()
    if text is None:
        return Iri(iri or blank)
    if "\\" in text:
        text = json.loads(f'"{_ESCAPE.sub(_as_json_escape, text)}"', strict=False)
        if _SURROGATE.search(text):
            raise ValueError(written)
    return Tagged(text) if language else str(text)


def _as_json_escape(escape: re.Match[str]) -> str:
    if escape[1]:
        return json.dumps(chr(min(int(escape[1], 16), 0x110000)))[1:-1]
    return "'" if escape[2] == "'" else escape[0]


class Statements:
    def __init__(self, blocks: Iterable[bytes] = ()) -> None:
        self.about: dict[str, Properties] = {}
        self._predicates: Memo[str, str | None] = Memo(_predicate)
        #: What was taken, but not in full.
        self._spoilt: list[tuple[str, str]] = []
        for block in blocks:
            self._add(block)

    def _add(self, block: bytes) -> None:
        try:
            odd = self._add_lines(block.decode().split("\n")[:-1])
            if odd and (
                odd := self._add_lines(
                    canonical_lines("\n".join(odd).encode()).decode().split("\n")[:-1]
                )
            ):
                for line in odd:  # well-formed, but the object is a triple term
                    subject, predicate, _ = line.split(" ", 2)
                    self.spoil(subject, predicate)
        except (SyntaxError, UnicodeDecodeError) as error:
            raise BadLineError(str(error)) from None

    def _add_lines(self, lines: list[str]) -> list[str]:
        """Returns the lines that are not laid out in the usual way."""
        about, predicates, objects = self.about, self._predicates, Memo(_object)
        odd, last = [], ""
        properties: Properties = {}
        for line in lines:
            try:
                subject, predicate, rest = line.split(" ", 2)
                if subject != last:
                    properties, last = about.setdefault(_node(subject), {}), subject
                if (name := predicates[predicate]) is None:
                    if rest[-2:] != " .":
                        odd.append(line)
                    continue
                value = objects[rest]
            except ValueError:
                odd.append(line)
                continue
            held = properties.setdefault(name, value)
            if held is not value:
                if type(held) is list:
                    held.append(value)
                elif held != value:
                    properties[name] = [held, value]  # type: ignore[list-item]
        return odd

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
        value = self.about.get(subject, {}).pop(predicate, None)
        return (
            value if value is None or type(value) is str else self.single(subject, predicate, value)
        )

    def single(self, subject: str, predicate: str, value: str | list[str]) -> str:
        if isinstance(value, list):
            value, *others = sorted(set(value))
            self._spoilt += [(subject, f"a further {predicate}")] * len(others)
        if type(value) is Tagged:
            self.spoil(subject, f"a language tag on {predicate}")
        return value

    def many(self, subject: str, predicate: str) -> list[str]:
        return values_of(self.about.get(subject, {}).pop(predicate, None))

    def integer(self, subject: str, predicate: str) -> int | None:
        value = self.one(subject, predicate)
        if value is not None and (found := _INTEGER.fullmatch(value)):
            return int(found[1])
        if value is not None:
            self.spoil(subject, f"{predicate} {value!r}, which is no integer")
        return None

    def flag(self, subject: str, predicate: str) -> bool:
        return self.one(subject, predicate) in ("true", "1")

    def take_type(self, subject: str, known: Iterable[str]) -> str | None:
        """Take the first of the subject's classes that is one of `known`, written as `graf:Node`."""
        types = self.many(subject, "a")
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


def values_of(value: str | list[str] | None) -> list[str]:
    return [] if value is None else sorted(set(value)) if isinstance(value, list) else [value]


def _contents(properties: Properties) -> list[str]:
    """The resources that a subject holds, as opposed to those it refers to."""
    holding = ("graf:part", "graf:header", "graf:attribute", "graf:primaryText", "f:")
    held = (values_of(value) for name, value in properties.items() if name.startswith(holding))
    return [value for values in held for value in values if isinstance(value, Iri)]
