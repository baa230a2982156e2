"""A query, read once: its tokens, what it declares, its form, and the IRIs that it names."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from urllib.parse import quote, unquote_to_bytes

import pyoxigraph as ox

from graf2rdf.querying.tokens import Kind, Token, tokens_of
from graf2rdf.rdf.terms import FEATURE, PREFIXES

QUERY_PREFIXES = PREFIXES | {
    "owl": "http://www.w3.org/2002/07/owl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "olia-top": "http://purl.org/olia/olia-top.owl#",
}
#: keyword -> the tokens that follow it. DEFINE is Virtuoso's.
_DECLARATIONS = {"BASE": 1, "PREFIX": 2, "VERSION": 1, "DEFINE": 2}
_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")


class Query:
    """Oxigraph needs no space after a keyword, as in `SELECTDISTINCT`, so words are read loosely."""

    def __init__(self, text: str) -> None:
        self.text = text
        everything = list(tokens_of(text))
        self.comments = [token for token in everything if token.kind is Kind.COMMENT]
        self.tokens = [token for token in everything if token.kind is not Kind.COMMENT]
        #: Each is a keyword and its arguments.
        self.declarations = list(_declarations(self.tokens))
        #: The tokens after the declarations.
        self.body = self.tokens[sum(map(len, self.declarations)) :]

    @property
    def form(self) -> str | None:
        """SELECT, ASK, CONSTRUCT or DESCRIBE. None for anything else, such as an update."""
        first = self.body[0].keyword if self.body else ""
        return next((form for form in _FORMS if first.startswith(form)), None)

    @property
    def names_dataset(self) -> bool:
        return any("FROM" in token.keyword for token in self._outermost)

    @property
    def limit(self) -> int | None:
        for token, following in zip(self._outermost, self._outermost[1:], strict=False):
            if token.keyword == "LIMIT" and re.fullmatch("[0-9]{1,20}", following.text):
                return int(following.text)
        return None

    @cached_property
    def _outermost(self) -> list[Token]:
        return [token for token in self.body if not token.depth]

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 1."""
        return self.text.count("\n", 0, offset) + 1, offset - self.text.rfind("\n", 0, offset)

    def iris(self, base: str) -> dict[Token, str]:
        """The IRI that each token of the body stands for, if any. A feature's is that of the mapping."""
        return {token: _as_mapped(iri) for token, iri in self._written_iris(base)}

    def for_engine(self, base: str) -> str:
        """The text, with each feature spelt as in the mapping: `f:číslo` is percent-encoded there."""
        return self.replaced(self.respellings(base))

    def respellings(self, base: str) -> dict[Token, str]:
        """In full, also where only a prefixed name has an escape: Virtuoso cannot read that."""
        return {
            token: f"<{mapped}>"
            for token, iri in self._written_iris(base)
            if iri.startswith(FEATURE) and ("%" in (mapped := _as_mapped(iri)) or mapped != iri)
        }

    def replaced(self, texts: Mapping[Token, str]) -> str:
        pieces, at = [], 0
        for token in sorted(texts, key=lambda token: token.start):
            pieces += [self.text[at : token.start], texts[token]]
            at = token.end
        return "".join([*pieces, self.text[at:]])

    def _written_iris(self, base: str) -> Iterator[tuple[Token, str]]:
        prefixes = dict(QUERY_PREFIXES)
        for keyword, *arguments in self.declarations:
            if arguments[-1].kind is Kind.IRI:
                iri = resolved(arguments[-1].text, base) or ""
                if keyword.keyword == "BASE":
                    base = iri
                elif keyword.keyword == "PREFIX":
                    prefixes[arguments[0].text.removesuffix(":")] = iri
        for token in self.body:
            if token.kind is Kind.IRI and (whole := resolved(token.text, base)):
                yield token, whole
            elif token.kind is Kind.PREFIXED_NAME:
                prefix, _, local = token.text.partition(":")
                if prefix in prefixes:
                    yield token, prefixes[prefix] + local.replace("\\", "")


def _declarations(tokens: list[Token]) -> Iterator[list[Token]]:
    at = 0
    while at < len(tokens):
        first = tokens[at]
        if first.kind is Kind.PREFIXED_NAME and first.text[:6].upper() == "PREFIX":  # `PREFIX:<…>`
            tokens[at : at + 1] = [
                Token(Kind.WORD, first.text[:6], first.start, 0),
                Token(first.kind, first.text[6:], first.start + 6, 0),
            ]
        count = _DECLARATIONS.get(tokens[at].keyword)
        if count is None or at + count >= len(tokens):
            return
        yield tokens[at : at + count + 1]
        at += count + 1


def resolved(reference: str, base: str) -> str | None:
    """By the engine's own rules, which also undo escapes."""
    with suppress(SyntaxError, ValueError):
        statement = f"{reference} a <x:> ."
        return str(next(ox.parse(statement, ox.RdfFormat.TURTLE, base_iri=base)).subject)[1:-1]
    return None


def _as_mapped(iri: str) -> str:
    if not iri.startswith(FEATURE):
        return iri
    return FEATURE + quote(unquote_to_bytes(iri.removeprefix(FEATURE)), safe="")
