"""A file's place is stated twice: as its `graf:path`, and as the `graf:loc` of its entry."""

import posixpath
from collections.abc import Iterator
from urllib.parse import unquote

from graf2rdf.model.anchors import AnchorKind, primary_kind
from graf2rdf.model.declaring import location_from
from graf2rdf.model.document import Document, lists_text
from graf2rdf.model.element import Element
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.root_folder import may_mean, stem


def follow_paths(document: Document, log: Log) -> None:
    """The header follows a file that has been moved.

    An IRI is made from the first path that its file had, so it tells which of the two was edited.
    """
    if not document.path:
        return
    has_moved = _has_moved(document.path, document.address)
    for entry, path, is_moved in _entries(document):
        location = entry.get("loc")
        if location is None or may_mean(document.path, location, path):
            continue
        if is_moved or has_moved:
            entry.attributes["loc"] = location_from(document.path, path)
        else:
            log.add("location-differs", f"the header lists it as {location!r}", path)


def _has_moved(path: str, address: str) -> bool:
    return unquote(address) not in (path, stem(path))


def _entries(document: Document) -> Iterator[tuple[Element, str, bool]]:
    """Each entry of the header, the path of its file, and whether that path has been edited."""
    for layer in document.layers:
        if layer.entry:
            yield layer.entry, layer.path, _has_moved(layer.path, layer.address)
    entries = [
        entry
        for entry in document.declared("primaryData")
        if primary_kind(entry, document.declarations) in (None, AnchorKind.CHARACTER)
    ]
    entries += filter(lists_text, document.declared("annotation"))

    def lists(entry: Element, path: str) -> bool:
        return may_mean(document.path or "", entry.get("loc") or "", path)

    unlisted = [t.path for t in document.texts if not any(lists(e, t.path) for e in entries)]
    idle = [e for e in entries if not any(lists(e, t.path) for t in document.texts)]
    locations = dict.fromkeys(entry.get("loc") for entry in idle)
    for path, location in zip(unlisted, locations, strict=False):
        is_moved = _has_moved(posixpath.splitext(path.removesuffix(".gz"))[0], document.address)
        yield from ((entry, path, is_moved) for entry in idle if entry.get("loc") == location)
