"""Reads lines of N-Triples or N-Quads into a table by subject.

pyoxigraph's objects would cost more than all the rest of the way back, so lines in the usual layout
are taken apart by a pattern. Every other line goes through pyoxigraph, which also judges what is
ill-formed.
"""

import re
from collections.abc import Iterable
from typing import Any, TypeAlias

from graf2rdf.memo import Memo
from graf2rdf.rdf.terms import DERIVED, RDF, compacted

#: predicate -> object, or a list if there are several. A predicate is written as `graf:label`.
#: An object is an IRI, a blank node, or a literal's text behind one of the two marks.
Properties: TypeAlias = dict[str, str | list[str]]
LITERAL, TAGGED = '"', "@"

_OBJECT = r'<?+((?<=<)\w[^>]*+(?=>)|(?<!<)"[^"\\\n]*+(?="))(?:>|"(?:\^\^<[^>]*+>)?+)'
_PAIR = rf"<([^>]*+)> {_OBJECT} (?:<[^>]*+> )?+\.\n"
_LINES_AT_ONCE = 10
_SAME_SUBJECT = re.compile(
    rf"<(\w[^>]*+)> {_PAIR}"
    + rf"(?:<\1> {_PAIR}" * (_LINES_AT_ONCE - 1)
    + ")?" * (_LINES_AT_ONCE - 1)
    + r"|(.*\n)"
)
_ESCAPE_IN_IRI = re.compile(r"\\[uU]")


class BadLineError(Exception):
    pass


def _predicate(iri: str) -> str:
    """Empty for a derived one."""
    if re.search(r"[\s<]", iri, re.ASCII):
        raise BadLineError(iri)
    name = "a" if iri == RDF + "type" else compacted(iri)
    if name == iri:
        return iri and f"<{iri}>"  # in brackets, so that the scheme `f:` is not taken for a prefix
    return "" if name in DERIVED else name


def read_lines(blocks: Iterable[bytes]) -> dict[str, Properties]:
    """The triples by subject, less the derived ones."""
    about: dict[str, Properties] = {}
    predicates: Memo[str, str] = Memo(_predicate)
    try:
        for block in blocks:
            text, odd = block.decode(), []
            if "\\" in text and _ESCAPE_IN_IRI.search(text):  # the pattern would not undo them
                lines = text.split("\n")[:-1]
                odd = [f"{line}\n" for line in lines if "\\" in line]
                text = "".join([f"{line}\n" for line in lines if "\\" not in line])
            if odd := odd + _read_usual(text, about, predicates):
                _read_any("".join(odd), about, predicates)
    except (SyntaxError, UnicodeDecodeError) as error:
        raise BadLineError(str(error)) from None
    return about


def _read_usual(text: str, about: dict[str, Properties], predicates: Memo[str, str]) -> list[str]:
    """Returns the lines that are not in the usual layout."""
    odd: list[str] = []
    shapes: Memo[tuple[str, ...], tuple[list[str], bool]] = Memo(
        lambda iris: _shape(iris, predicates)
    )
    # Most objects repeat, and a string for each would take most of the memory.
    shared = dict[str, str]().setdefault
    for row in _SAME_SUBJECT.findall(text):
        if not (subject := row[0]):
            odd.append(row[-1])
            continue
        names, repeats = shapes[row[1:-1:2]]
        objects = row[2::2]
        pairs = zip(names, map(shared, objects, objects), strict=False)
        if repeats or subject in about:
            _merge(about.setdefault(subject, {}), pairs)
        else:
            properties = about[subject] = dict(pairs)
            properties.pop("", None)
    return odd


def _shape(iris: tuple[str, ...], predicates: Memo[str, str]) -> tuple[list[str], bool]:
    """The names of a row's predicates, and whether one that counts comes twice."""
    names = [predicates[iri] for iri in iris if iri]
    kept = [name for name in names if name]
    return names, len(set(kept)) < len(kept)


def _read_any(text: str, about: dict[str, Properties], predicates: Memo[str, str]) -> None:
    from pyoxigraph import Literal, NamedNode, RdfFormat, parse

    def written(term: Any) -> str:
        if isinstance(term, Literal):
            return (TAGGED if term.language else LITERAL) + term.value
        return term.value if isinstance(term, NamedNode) else str(term)

    for quad in parse(text, RdfFormat.N_QUADS):
        pair = predicates[quad.predicate.value], written(quad.object)
        _merge(about.setdefault(written(quad.subject), {}), [pair])


def _merge(properties: Properties, pairs: Iterable[tuple[str, str]]) -> None:
    for name, value in pairs:
        if name:
            held = properties.setdefault(name, value)
            if isinstance(held, list):
                held.append(value)
            elif held != value:
                properties[name] = [held, value]
