"""Runs a SPARQL query on a store, safely."""

import random
import re
import string
from collections.abc import Sequence
from itertools import accumulate, islice
from typing import Any

from pyoxigraph import NamedNode, QueryBoolean, QuerySolutions, Store

from graf2rdf.diagnostics import Graf2RdfError, failure
from graf2rdf.memo import Memo
from graf2rdf.querying.answers import Answer
from graf2rdf.rdf.terms import PREFIXES

QUERY_PREFIXES = PREFIXES | {
    "owl": "http://www.w3.org/2002/07/owl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "olia-top": "http://purl.org/olia/olia-top.owl#",
}
#: The parser recurses, and a deeper query would overflow its stack.
MAX_NESTING = 200

_ESCAPED_LETTER = re.compile(r"\\(?:u|U0000)00([4-7][0-9A-Fa-f])")
PROLOGUE = r"(?i)(?:\s|#.*|base\s*<[^>]*>|prefix[^<]*<[^>]*>)*+"
_UPDATE = re.compile(PROLOGUE + r"(insert|delete|load|clear|drop|create|with|copy|move|add)\b")


def ask_store(
    store: Store,
    base: str,
    query: str,
    *,
    default_graphs: Sequence[str] = (),
    named_graphs: Sequence[str] = (),
    most_rows: int | None = None,
) -> Answer:
    """The default graph is the union of all, unless the query or the arguments name a dataset."""
    check_query(query, base)
    dataset: dict[str, Any] = {}
    try:
        if default_graphs or named_graphs:
            dataset["default_graph"] = [NamedNode(iri) for iri in default_graphs]
            dataset["named_graphs"] = [NamedNode(iri) for iri in named_graphs]
        elif not _has_keyword(query, "from", base):
            dataset["use_default_graph_as_union"] = True
        result = store.query(query, base_iri=base, prefixes=QUERY_PREFIXES, **dataset)
        if isinstance(result, QueryBoolean):
            return Answer("ask", boolean=bool(result))
        rows = [tuple(row) for row in islice(result, None if most_rows is None else most_rows + 1)]
    except SyntaxError as error:
        raise _bad_query(query, error) from None
    except (ValueError, RuntimeError, OSError) as error:
        raise failure("bad-query", f"the query cannot be run: {error}") from None
    is_cut = most_rows is not None and len(rows) > most_rows
    if isinstance(result, QuerySolutions):
        return Answer(
            "select", [v.value for v in result.variables], rows[:most_rows], is_cut=is_cut
        )
    return Answer("graph", ["subject", "predicate", "object"], rows[:most_rows], is_cut=is_cut)


def check_query(query: str, base: str) -> None:
    """Refuse what must never reach the engine."""
    steps = (1 if bracket in "([{" else -1 for bracket in re.findall(r"[()\[\]{}]", query))
    if max(accumulate(steps), default=0) > MAX_NESTING:
        raise failure("over-limit", f"the query's brackets are nested over {MAX_NESTING} deep")
    if _has_keyword(query, "service", base):
        as_graph = re.sub(
            r"(?i)service(\s*silent)?", lambda word: "GRAPH".ljust(len(word[0])), _unescaped(query)
        )
        if (error := _syntax_error(as_graph, base)) and not re.search(
            r"(?i)service\s*(silent\s*)?[<?]", query
        ):
            raise _bad_query(query, error)
        raise failure("service-refused", "SERVICE would send a request to another server")


def check_parses(query: str, base: str) -> None:
    check_query(query, base)
    if error := _syntax_error(query, base):
        raise _bad_query(query, error)


def _unescaped(query: str) -> str:
    """Letters written as code points, which SPARQL allows anywhere, as themselves."""
    return _ESCAPED_LETTER.sub(lambda e: c if (c := chr(int(e[1], 16))).isalpha() else e[0], query)


def _has_keyword(query: str, keyword: str, base: str) -> bool:
    """Whether the query needs a word as a keyword. True also if it does not parse at all.

    The engine's own parser decides, so that no trick of spelling can set two parsers at odds. The
    word is replaced by one that no one can guess: in a literal, name or comment that does no harm.
    """
    others: Memo[str, str] = Memo(
        lambda _: "".join(random.SystemRandom().choices(string.ascii_lowercase, k=8))
    )
    changed, count = re.subn(f"(?i){keyword}", lambda word: others[word[0]], _unescaped(query))
    return count > 0 and _syntax_error(changed, base) is not None


def _syntax_error(query: str, base: str) -> SyntaxError | None:
    try:
        Store().query(query, base_iri=base, prefixes=QUERY_PREFIXES)
    except SyntaxError as error:
        return error
    except (ValueError, RuntimeError):  # it parsed, and the real run will say what else is wrong
        pass
    return None


def _bad_query(query: str, error: SyntaxError) -> Graf2RdfError:
    if _UPDATE.match(query):
        return failure("bad-query", "this is an update, and only queries are run")
    place = re.match(r"error at (\d+):(\d+): (.*)", str(error), re.DOTALL)
    if place is None:
        return failure("bad-query", f"the query does not parse: {error}")
    line, column = int(place[1]), int(place[2])
    near = "".join(query.split("\n")[line - 1 : line])[max(0, column - 30) : column + 10].strip()
    reason = "a prefix is not declared" if "Prefix not found" in place[3] else "it does not parse"
    return failure(
        "bad-query", f"{reason} at line {line}, column {column}, near {near!r}", "query", line
    )
