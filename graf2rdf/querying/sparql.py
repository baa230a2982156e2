"""Reads a SPARQL query, and refuses what must never reach an engine."""

import random
import re
import string
from itertools import accumulate

from pyoxigraph import Store

from graf2rdf.rdf.terms import PREFIXES
from graf2rdf.support.diagnostics import Graf2RdfError, failure
from graf2rdf.support.memo import Memo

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


def check_query(query: str, base: str) -> None:
    """Refuse what must never reach the engine."""
    steps = (1 if bracket in "([{" else -1 for bracket in re.findall(r"[()\[\]{}]", query))
    if max(accumulate(steps), default=0) > MAX_NESTING:
        raise failure("over-limit", f"the query's brackets are nested over {MAX_NESTING} deep")
    if has_keyword(query, "service", base):
        as_graph = re.sub(
            r"(?i)service(\s*silent)?", lambda word: "GRAPH".ljust(len(word[0])), _unescaped(query)
        )
        if (error := _syntax_error(as_graph, base)) and not re.search(
            r"(?i)service\s*(silent\s*)?[<?]", query
        ):
            raise bad_query(query, error)
        raise failure("service-refused", "SERVICE would send a request to another server")


def check_parses(query: str, base: str) -> None:
    check_query(query, base)
    if error := _syntax_error(query, base):
        raise bad_query(query, error)


def _unescaped(query: str) -> str:
    """Letters written as code points, which SPARQL allows anywhere, as themselves."""
    return _ESCAPED_LETTER.sub(lambda e: c if (c := chr(int(e[1], 16))).isalpha() else e[0], query)


def has_keyword(query: str, keyword: str, base: str) -> bool:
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


def bad_query(query: str, error: SyntaxError) -> Graf2RdfError:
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
