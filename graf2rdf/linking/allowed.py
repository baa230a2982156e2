"""Notes that a query asks for a class which tags in the store only allow."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from graf2rdf.linking.owl import is_reference_class
from graf2rdf.linking.tables import with_superclasses
from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.terms import PREFIXES, compacted
from graf2rdf.support.diagnostics import Log

_POSSIBLY = PREFIXES["graf"] + "possibly"
_TAGS_SHOWN = 5

#: Runs a SELECT over all graphs, and gives its rows of pyoxigraph's terms.
Ask = Callable[[str], Iterable[Sequence[Any]]]


def note_allowed_classes(iris: Iterable[str], ask: Ask, log: Log) -> None:
    """`iris` are those that the query names. The store is asked only if a class is among them."""
    named = set(iris)
    classes = sorted(filter(is_reference_class, named))
    if not classes or _POSSIBLY in named:
        return
    rows = ask(f"SELECT DISTINCT ?tag ?class WHERE {{ ?tag <{_POSSIBLY}> ?class }}")
    allowed = sorted((tag.value, c.value) for tag, c in rows)
    for asked in classes:
        found = [(tag, c) for tag, c in allowed if asked in with_superclasses([c])]
        if not found:
            continue
        # A tag may be surely a verb, and possibly a finite one.
        sure = {tag.value for (tag,) in ask(f"SELECT DISTINCT ?tag WHERE {{ ?tag a <{asked}> }}")}
        if found := [(tag, c) for tag, c in found if tag not in sure]:
            log.add("class-only-allowed", _message(asked, found))


def _message(asked: str, found: list[tuple[str, str]]) -> str:
    tags = sorted({last_step(tag) for tag, _ in found})
    shown = ", ".join(tags[:_TAGS_SHOWN]) + (" and others" if tags[_TAGS_SHOWN:] else "")
    classes = [_written(iri) for iri in dict.fromkeys([asked, *(c for _, c in found)])]
    target = f"?class VALUES ?class {{ {' '.join(classes)} }}" if classes[1:] else classes[0]
    return (
        f"{classes[0]} is only allowed by {shown}, so `a` does not find those."
        f" To include them: ?a graf:tag/(a|graf:possibly) {target}"
    )


def _written(iri: str) -> str:
    return f"<{iri}>" if (short := compacted(iri)) == iri else short
