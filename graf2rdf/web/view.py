"""A document as the data that its page draws. static/document.js reads it."""

import json
from collections import defaultdict
from typing import Any

from graf2rdf.model.anchors import anchor_values
from graf2rdf.model.document import Document
from graf2rdf.model.element import Element
from graf2rdf.model.features import all_features, value_of
from graf2rdf.model.graph import Annotation, Edge, Item, Node, Reference, Region
from graf2rdf.model.spans import pieces_of
from graf2rdf.rdf.syntax.notation import Notation
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.support.diagnostics import Log
from graf2rdf.words.graph import WordGraph
from graf2rdf.words.reading import Reading
from graf2rdf.words.scheme import Scheme

#: What a document's address takes on to name its data. No document's own address has `@view`.
VIEW = "@view.js"


def view_script(document: Document, reading: Reading | None = None) -> str:
    """A script and not JSON, so that the page also works straight from the disk."""
    view = _view(document, reading or Reading(Scheme.from_json(document.word_reading)))
    return f"showDocument(JSON.parse({json.dumps(json.dumps(view, separators=(',', ':')))}));\n"


def _view(document: Document, reading: Reading) -> dict[str, Any]:
    context = DocumentContext(document, Notation(""))

    def fragment(item: Item) -> str:
        return context.subjects[item][:-1].partition("#")[2]

    shown = [
        (at, item)
        for at, layer in enumerate(document.layers)
        for item in (*layer.of(Node), *layer.of(Region))
    ]
    number: dict[Reference | None, int] = {item: n for n, (_, item) in enumerate(shown)}
    contents: dict[tuple[Any, ...], int] = {}
    annotations: dict[Reference | None, list[Any]] = defaultdict(list)
    for at, layer in enumerate(document.layers):
        for a in layer.of(Annotation):
            content = (a.label or "", *((name, _as_text(value)) for name, value in all_features(a)))
            annotations[a.target].append(
                [at, fragment(a), contents.setdefault(content, len(contents))]
            )
    edges: dict[Reference | None, list[Any]] = defaultdict(list)
    for at, layer in enumerate(document.layers):
        for edge in layer.of(Edge):
            if edge.target in number:
                edges[edge.source].append(
                    [at, fragment(edge), number[edge.target], annotations.get(edge, [])]
                )

    def row(at: int, item: Any) -> list[Any]:
        if isinstance(item, Region):
            span = [] if item.start is None else [item.start, item.end]
            return [at, fragment(item), span, " ".join(anchor_values(item))]
        regions = [r for r in item.regions if isinstance(r, Region) and r.start is None]
        anchors = "; ".join(" ".join(anchor_values(region)) for region in regions)
        if len(item.regions) > 1:  # it may have gaps
            span = [offset for piece in pieces_of(item, context.children) for offset in piece]
        else:
            span = [] if item.start is None else [item.start, item.end]
        return [at, fragment(item), span, anchors, annotations.get(item, []), edges.get(item, [])]

    _, sentences = reading.read(WordGraph(document, context.parts), Log())
    words = (word for sentence in sentences for word in sentence.words)
    return {
        "words": {number[word.node]: [word.relation or word.pos, word.form] for word in words},
        "text": document.text,
        "layers": [{"name": layer.name, "address": layer.address} for layer in document.layers],
        "contents": list(contents),
        "items": [row(at, item) for at, item in shown],
    }


def _as_text(value: str | Element) -> str:
    if isinstance(value, str):
        return value
    if value.name == "f":
        inner = value_of(value)
        held = (
            _as_text(inner)
            if inner is not None
            else value.get("fVal") or " ".join(map(_as_text, value.children))
        )
        return f"{value.get('name')}: {held}"
    members = [_as_text(child) for child in value.children]
    if value.name == "vNot":
        return f"not {' '.join(members)}"
    if members:
        return f"[{(' | ' if value.name == 'vAlt' else ', ').join(members)}]"
    return value.get("value") or value.text
