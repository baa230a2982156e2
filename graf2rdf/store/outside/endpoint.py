"""Asks an outside store by the SPARQL 1.1 Protocol, and notices when it cuts an answer short."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import pyoxigraph as ox

from graf2rdf.store.contents import Row
from graf2rdf.store.outside.http import Connection
from graf2rdf.support.diagnostics import failure

#: Parameters of the protocol that choose a query's graphs.
Dataset = dict[str, list[str]]
_PAGE = 50_000
_ACCEPT = "application/sparql-results+json, text/turtle;q=0.9"
# Virtuoso writes a character beyond the basic plane with an escape that JSON does not have.
_ESCAPE = re.compile(r"\\(?:U([0-9A-Fa-f]{8})|.)")


class Endpoint:
    def __init__(self, url: str) -> None:
        self.url, self._connection = url, Connection(url)

    def close(self) -> None:
        self._connection.close()

    def ask(
        self,
        query: str,
        *,
        for_graph: bool = False,
        is_ours: bool = True,
        dataset: Dataset | None = None,
    ) -> bool | tuple[list[str] | None, list[Row]]:
        """A boolean, or variables and rows, or no variables and triples."""
        accept = "text/turtle" if for_graph else _ACCEPT
        reply = self._connection.request(
            "POST",
            {},
            is_ours=is_ours,
            data={"query": query, **(dataset or {})},
            headers={"Accept": accept},
        )
        if "x-sql-state" in reply.headers:
            raise failure(
                "endpoint-failed",
                "the store ran out of time, and gave only part of the answer",
                self.url,
            )
        try:
            if "json" not in reply.headers.get("content-type", ""):
                return None, [
                    tuple(quad.triple)
                    for quad in ox.parse(reply.content, ox.RdfFormat.TURTLE, lenient=True)
                ]
            text = _ESCAPE.sub(
                lambda e: chr(int(e[1], 16)) if e[1] else e[0], reply.content.decode()
            )
            answer = json.loads(text, strict=False)
            if "boolean" in answer:
                return bool(answer["boolean"])
            variables = answer["head"]["vars"]
            return variables, [
                tuple(_term(row.get(v)) for v in variables) for row in answer["results"]["bindings"]
            ]
        except (SyntaxError, ValueError, KeyError, TypeError) as error:
            raise failure(
                "endpoint-failed", f"its answer is not one to a SPARQL query: {error}", self.url
            ) from None

    def update(self, update: str, retries: int | None = None) -> None:
        """For an update that can safely be repeated."""
        self._connection.request("POST", {}, retries=retries, data={"update": update})

    def rows(self, query: str, dataset: Dataset | None = None) -> list[Row]:
        answer = self.ask(query, dataset=dataset)
        return [] if isinstance(answer, bool) else answer[1]

    def cap_within(self, count: int) -> int | None:
        """The most rows that the store gives, if no more than `count`. Many cut without a word."""
        digits = [f"?d{place}" for place in range(len(str(count)))]
        numbers = " ".join(f"VALUES {digit} {{ 0 1 2 3 4 5 6 7 8 9 }}" for digit in digits)
        given = len(self.rows(f"SELECT ?d0 {{ {numbers} }} LIMIT {count + 1}"))
        return given if 0 < given <= count else None

    def count(self, variables: str, pattern: str) -> int:
        select = f"SELECT DISTINCT {variables} {{ {pattern} }}"
        counted = self.rows(f"SELECT (COUNT(*) AS ?count) {{ {{ {select} }} }}")
        return int(counted[0][0].value) if counted else 0

    def all_rows(self, variables: str, pattern: str) -> set[Row]:
        """Every distinct solution, whatever the store's cap: by pages, and checked against a count."""
        total, select = (
            self.count(variables, pattern),
            f"SELECT DISTINCT {variables} {{ {pattern} }}",
        )
        # Sorting is slow, and most stores keep their order without it.
        for query in (select, f"SELECT {variables} {{ {{ {select} ORDER BY {variables} }} }}"):
            pages = list(self._pages(query, total, _PAGE))
            if len(found := set(chain(*pages))) == total and self._can_join(query, pages):
                return found
        raise failure(
            "endpoint-failed",
            f"it counts {total:,} rows for {{ {pattern} }}, but does not give them whole",
            self.url,
            advice="Raise its limit on the rows of an answer, and let no one write to it meanwhile.",
        )

    def _pages(self, query: str, total: int, first_size: int) -> Iterator[list[Row]]:
        offset, size = 0, first_size
        while offset < total and (page := self.rows(f"{query} LIMIT {size} OFFSET {offset}")):
            offset, size = offset + len(page), _PAGE
            yield page

    def _can_join(self, query: str, pages: list[list[Row]]) -> bool:
        """A blank node's label need hold only within one answer. Many stores do keep their labels.

        That shows when the pages are cut at other places, and the rows are still the same.
        """
        if sum(any(isinstance(t, ox.BlankNode) for t in chain(*page)) for page in pages) < 2:
            return True
        rows = set(chain(*pages))
        return set(chain(*self._pages(query, len(rows), len(pages[0]) // 2 or 1))) == rows


def _term(binding: dict[str, str] | None) -> Any:
    if binding is None:
        return None
    if binding["type"] == "uri":
        return ox.NamedNode(binding["value"])
    if binding["type"] == "bnode":
        return ox.BlankNode("b" + binding["value"].encode().hex())
    datatype = (
        None
        if "xml:lang" in binding or "datatype" not in binding
        else ox.NamedNode(binding["datatype"])
    )
    return ox.Literal(binding["value"], datatype=datatype, language=binding.get("xml:lang"))
