"""Notices half a document that a load has left without a mark, as another program's does.

What is missing may also have been deleted on purpose, so these are only warnings.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from graf2rdf.rdf.terms import GRAF
from graf2rdf.store.contents import Row
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.printable import plural

_NAMES = "lists document layer index header part counted label undeclaredLabel child from to"
#: the name of a property -> subject -> objects
_Said = dict[str, dict[str, list[str]]]


def check_whole(triples: Collection[Row], url: str, log: Log) -> None:
    """`triples` are those of one graph."""
    said = _said(triples)
    listed = {layer for layers in said["lists"].values() for layer in layers}
    for layer in sorted(listed - said["document"].keys()):
        log.add("layer-absent", f"a header lists <{layer}>, but its graph does not have it", url)
    described, items = {subject.value for subject, _, _ in triples}, defaultdict(list)
    for item, (layer, *_) in said["layer"].items():
        items[layer].append(item)
    joined = {
        (start, end)
        for edge, starts in said["from"].items()
        for start in starts
        for end in said["to"].get(edge, ())
    }
    for layer in sorted(said["document"]):
        lacking = {
            "annotation": _annotations_lacking(layer, items[layer], said),
            "edge": sum(
                (node, child) not in joined
                for node in items[layer]
                for child in said["child"].get(node, ())
            ),
            "element": len(_named_below([layer, *items[layer]], said) - described),
            "item": _items_lacking(items[layer], said),
        }
        if count := max(lacking.values()):
            what = plural(count, max(lacking, key=lacking.__getitem__))
            log.add("layer-incomplete", f"<{layer}> lacks at least {what}", url)


def _said(triples: Iterable[Row]) -> _Said:
    said: _Said = {name: {} for name in _NAMES.split()}
    by_iri = {GRAF + name: of_name for name, of_name in said.items()}
    for subject, predicate, object in triples:
        if (of_name := by_iri.get(predicate.value)) is not None:
            of_name.setdefault(subject.value, []).append(object.value)
    return said


def _annotations_lacking(layer: str, items: list[str], said: _Said) -> int:
    """By the sum of the counts in its header, so that a changed label is not taken for a loss."""
    counted = {
        label: count
        for declaration in _objects(said, "part", said["header"].get(layer, ()))
        for usage in said["part"].get(declaration, ())
        for label in said["label"].get(usage, ())
        for count in _numbers(said["counted"].get(usage, ()))
    }
    present = Counter(_objects(said, "label", items))
    for label in said["undeclaredLabel"].get(layer, ()):
        del present[label]
    return max(0, sum(counted.values()) - present.total())


def _items_lacking(items: list[str], said: _Said) -> int:
    """Items are numbered from 0, so a gap shows a loss even if triples came in no order."""
    numbers = set(_numbers(_objects(said, "index", items)))
    return max(0, max(numbers, default=-1) + 1 - len(items))


def _named_below(subjects: list[str], said: _Said) -> set[str]:
    found, last = set[str](), set(subjects)
    while last := {*_objects(said, "header", last), *_objects(said, "part", last)} - found:
        found |= last
    return found


def _objects(said: _Said, name: str, subjects: Iterable[str]) -> Iterator[str]:
    return (object for subject in subjects for object in said[name].get(subject, ()))


def _numbers(texts: Iterable[str]) -> Iterator[int]:
    return (int(text) for text in texts if text.isdecimal() and len(text) < 20)
