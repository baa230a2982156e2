"""Reads lines of N-Triples or N-Quads into a table by subject.

pyoxigraph's objects would cost three times the whole way back, so lines in the usual layout are
taken apart here. Every other line goes through pyoxigraph, which also judges what is ill-formed.
"""

import json
import re
from collections.abc import Iterable
from typing import TypeAlias

from graf2rdf.memo import Memo
from graf2rdf.rdf.parsing import canonical_lines
from graf2rdf.rdf.terms import DERIVED, RDF, compacted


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

# A subject, and the rest of up to nine lines in a row that have it.
_SAME_SUBJECT = re.compile(r"([^ ]*+ )(.*+)\n" + r"(?:\1(.*+)\n" * 8 + ")?+" * 8)
_LITERAL = re.compile(r'"((?:[^"\\]++|\\.)*+)"(?:\^\^<[^ ]*+(?<=>)|(@[\w-]+))?')
_ESCAPE = re.compile(r"\\(?:U([0-9A-Fa-f]{8})|(.))")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SKIPPED = ("", "")
_PAIRS_KEPT = 50_000


def _node(written: str) -> str:
    """Less strict than the grammar: an odd character in an IRI does no harm here."""
    if written[-1:] == ">" and written[0] == "<" and "\\" not in written and "\t" not in written:
        return written[1:-1]
    if re.fullmatch(r"_:\S+", written):
        return written
    raise ValueError(written)


def _predicate(written: str) -> str:
    """Empty for a derived one."""
    iri = _node(written)
    name = "a" if iri == RDF + "type" else compacted(iri)
    if name == iri:
        return f"<{iri}>"  # in brackets, so that the scheme `f:` is not taken for the prefix
    return "" if name in DERIVED else name


def _literal(found: re.Match[str]) -> str:
    text, language = found.groups()
    if "\\" in text:
        text = json.loads(f'"{_ESCAPE.sub(_as_json_escape, text)}"', strict=False)
        if _SURROGATE.search(text):
            raise ValueError(text)
    return Tagged(text) if language else str(text)


def _as_json_escape(escape: re.Match[str]) -> str:
    if escape[1]:
        return json.dumps(chr(min(int(escape[1], 16), 0x110000)))[1:-1]
    return "'" if escape[2] == "'" else escape[0]


class _Pairs(dict[str, tuple[str, str]]):
    """From a line less its subject to the predicate and object. Most recur, and are parsed once."""

    def __init__(self) -> None:
        self._predicates: Memo[str, str] = Memo(_predicate)
        self._ending = "."

    def __missing__(self, written: str) -> tuple[str, str]:
        if not written:
            return self.setdefault("", _SKIPPED)
        predicate, object, ending = written.split(" ", 2)
        if object[:1] != '"':
            value: str = Iri(_node(object))
        elif found := _LITERAL.match(written, len(predicate) + 1):
            value, ending = _literal(found), written[found.end() :].removeprefix(" ")
        else:
            raise ValueError(written)
        if ending != self._ending:
            if not re.fullmatch(r"(?:<[^ ]*> |_:\S+ )?\.", ending):
                raise ValueError(written)
            self._ending = ending
        name = self._predicates[predicate]
        pair = self[written] = (name, value) if name else _SKIPPED
        return pair


def read_lines(blocks: Iterable[bytes]) -> tuple[dict[str, Properties], list[str]]:
    """The triples by subject, less the derived ones, and the lines whose object is a triple."""
    about: dict[str, Properties] = {}
    pairs, unread = _Pairs(), []
    try:
        for block in blocks:
            if len(pairs) > _PAIRS_KEPT:
                pairs.clear()
            if odd := _read(block.decode(), about, pairs):
                canonical = canonical_lines("".join(odd).encode()).decode()
                for line in canonical.split("\n")[:-1]:
                    unread += _read(line + "\n", about, pairs)
    except (SyntaxError, UnicodeDecodeError) as error:
        raise BadLineError(str(error)) from None
    return about, unread


def _read(text: str, about: dict[str, Properties], pairs: _Pairs) -> list[str]:
    """Returns the lines that are not in the usual layout."""
    odd: list[str] = []
    pair_of = pairs.__getitem__
    for start, *rests in _SAME_SUBJECT.findall(text):
        try:
            if "\n" in start or not rests[0]:
                raise ValueError(start)
            subject, found = _node(start[:-1]), list(map(pair_of, rests))
        except ValueError:
            odd += [f"{start}{rest}\n" for at, rest in enumerate(rests) if rest or not at]
            continue
        properties: Properties = dict(found)
        properties.pop("", None)
        if subject in about or len(properties) + found.count(_SKIPPED) < len(found):
            _merge(about.setdefault(subject, {}), found)
        else:
            about[subject] = properties
    return odd


def _merge(properties: Properties, found: list[tuple[str, str]]) -> None:
    for name, value in found:
        if name:
            held = properties.setdefault(name, value)
            if isinstance(held, list):
                held.append(value)
            elif held != value:
                properties[name] = [held, value]
