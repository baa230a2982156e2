"""A file's place is stated twice: as its `graf:path`, and as the `graf:loc` of its entry."""

import posixpath
from collections.abc import Iterator
from urllib.parse import unquote

from graf2rdf.model.anchors import AnchorKind, primary_kind
from graf2rdf.model.declaring import location_from
from graf2rdf.model.document import Document, lists_text
from graf2rdf.model.element import Element
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.root_folder import may_mean, relative_target, stem


def follow_paths(document: Document, log: Log) -> None:
    """The header follows a file that has been moved.

    An IRI is made from the first path that its file had, so it tells which of the two was edited.
    """
    if not document.path:
        return
    has_moved = _has_moved(document.path, document.address)
    entries, origin, is_left_behind = list(_entries(document)), unquote(document.address), False
    for entry, path, is_moved in entries:
        location, is_edited = entry.get("loc"), is_moved or has_moved
        # A location that counts from a folder above is kept, but a move must not rely on that.
        if location is None or may_mean(document.path, location, path, from_above=not is_edited):
            continue
        if is_edited:
            is_left_behind |= has_moved and may_mean(origin, location, path, from_above=False)
            entry.attributes["loc"] = location_from(document.path, path)
        else:
            log.add("location-differs", f"the header lists it as {location!r}", path)
    if is_left_behind:
        _follow_header(document, origin, {entry for entry, _, _ in entries})


def _follow_header(document: Document, origin: str, done: set[Element]) -> None:
    """Recordings and absent files have no path, and stay where the header's old place put them."""
    for entry in (*document.declared("primaryData"), *document.declared("annotation")):
        location = entry.get("loc")
        if location and entry not in done and (path := relative_target(origin, location)):
            depth = "_/" * path.count("../")  # it may lie above the root
            entry.attributes["loc"] = location_from(
                f"{depth}{document.path}", posixpath.normpath(depth + path)
            )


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

    yield from ((e, t.path, False) for t in document.texts for e in entries if lists(e, t.path))
    unlisted = [t.path for t in document.texts if not any(lists(e, t.path) for e in entries)]
    idle = [e for e in entries if not any(lists(e, t.path) for t in document.texts)]
    locations = dict.fromkeys(entry.get("loc") for entry in idle)
    for path, location in zip(unlisted, locations, strict=False):
        is_moved = _has_moved(posixpath.splitext(path.removesuffix(".gz"))[0], document.address)
        yield from ((entry, path, is_moved) for entry in idle if entry.get("loc") == location)
