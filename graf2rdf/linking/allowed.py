"""Notes that a query asks for a class which tags in the store only allow, or which none has."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from graf2rdf.linking.owl import is_reference_class
from graf2rdf.linking.tables import hierarchy, with_superclasses
from graf2rdf.linking.tagset import OLIA
from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.terms import GRAF, PREFIXES, compacted
from graf2rdf.support.diagnostics import Log

_POSSIBLY = PREFIXES["graf"] + "possibly"
_TAGS_SHOWN = 5

#: Runs a SELECT over all graphs, and gives its rows of pyoxigraph's terms.
Ask = Callable[[str], Iterable[Sequence[Any]]]


def note_allowed_classes(iris: Iterable[str], ask: Ask, log: Log) -> None:
    """`iris` are those that the query names. The store is asked only if a class is among them."""
    named = set(iris)
    classes = sorted(filter(is_reference_class, named))
    if not classes:
        return
    rows = ask(f"SELECT DISTINCT ?tag ?class WHERE {{ ?tag <{_POSSIBLY}> ?class }}")
    allowed = sorted((tag.value, c.value) for tag, c in rows)
    typed: dict[str, set[str]] = defaultdict(set)
    for tag, c in ask(f"SELECT DISTINCT ?tag ?class WHERE {{ ?tag a <{GRAF}Tag> , ?class }}"):
        typed[tag.value].add(c.value)
    in_use = set[str]().union(*typed.values())
    for asked in classes:
        # A tag may be surely a verb, and possibly a finite one.
        unsure = [(tag, c) for tag, c in allowed if asked not in typed[tag]]
        found = [(tag, c) for tag, c in unsure if asked in with_superclasses([c])]
        if found and _POSSIBLY not in named:
            log.add("class-only-allowed", _message(asked, found))
        if vague := _stopping_above(asked, typed, {tag for tag, _ in found}):
            tags, above = _listed(vague), _written(next(iter(vague.values())))
            log.add(
                "class-too-narrow",
                f"{_written(asked)} does not find {tags}: only {above} is stated",
            )
        elif in_use and not found and asked not in in_use:
            near = get_close_matches(last_step(asked), sorted(map(last_step, in_use)), 1)
            hint = f"; the nearest in use is {near[0]}" if near else ""
            log.add("class-not-in-use", f"no tag in the corpus has {_written(asked)}{hint}")


def _stopping_above(asked: str, typed: dict[str, set[str]], told: set[str]) -> dict[str, str]:
    """The tags that have a superclass and none of its subclasses, each with that class."""
    above = {c for c in with_superclasses([asked]) if c != asked and c.startswith(OLIA)}
    found = {}
    for tag, classes in sorted(typed.items()):
        lowest = classes - {parent for c in classes for parent in hierarchy().get(c, ())}
        if tag not in told and asked not in classes and (stops := lowest & above):
            found[tag] = min(stops)
    return found


def _listed(iris: Iterable[str]) -> str:
    tags = sorted(set(map(last_step, iris)))
    return ", ".join(tags[:_TAGS_SHOWN]) + (" and others" if tags[_TAGS_SHOWN:] else "")


def _message(asked: str, found: list[tuple[str, str]]) -> str:
    shown = _listed(tag for tag, _ in found)
    classes = [_written(iri) for iri in dict.fromkeys([asked, *(c for _, c in found)])]
    target = f"?class VALUES ?class {{ {' '.join(classes)} }}" if classes[1:] else classes[0]
    return (
        f"{classes[0]} is only allowed by {shown}, so `a` does not find those."
        f" To include them: ?a graf:tag/(a|graf:possibly) {target}"
    )


def _written(iri: str) -> str:
    return f"<{iri}>" if (short := compacted(iri)) == iri else short
