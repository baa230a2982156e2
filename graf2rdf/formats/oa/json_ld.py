"""Web Annotations in the W3C's own JSON-LD: one page, with each annotation whole.

The context is only named. The tables here are the part of it that we use.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from graf2rdf.rdf.terms import XSD, expanded

CONTEXT = "http://www.w3.org/ns/anno.jsonld"
_OA, _TYPE = expanded("oa:"), expanded("rdf:type")
#: property -> key. Any other is written as its IRI.
_KEYS = {
    expanded(name): key
    for key, name in {
        "type": "rdf:type",
        "motivation": "oa:motivatedBy",
        "body": "oa:hasBody",
        "target": "oa:hasTarget",
        "source": "oa:hasSource",
        "selector": "oa:hasSelector",
        "value": "rdf:value",
        "conformsTo": "dcterms:conformsTo",
        "dcterms:isPartOf": "dcterms:isPartOf",
        **{name: f"oa:{name}" for name in ("start", "end", "exact", "prefix", "suffix")},
    }.items()
}
#: What the context says of the values of these keys.
_NAMES_OF_OA, _NUMBERS = ("type", "motivation"), ("start", "end")
_PARTS, _IRIS = ("body", "target", "selector"), ("body", "source", "conformsTo")

#: subject -> property -> objects
Described = dict[str, dict[str, list[Any]]]


def write_page(parts: Iterable[Path], iri: str, output: IO[bytes]) -> None:
    """Each part is the N-Quads of one document, so memory follows the largest."""
    page = json.dumps({"@context": CONTEXT, "id": f"{iri}#@annotations", "type": "AnnotationPage"})
    output.write(f'{page[:-1]}, "items": ['.encode())
    separator = "\n"
    for part in parts:
        for annotation in _annotations(part):
            output.write((separator + json.dumps(annotation, ensure_ascii=False)).encode())
            separator = ",\n"
    output.write(b"\n]}\n")


def _annotations(part: Path) -> Iterator[dict[str, Any]]:
    from pyoxigraph import NamedNode, RdfFormat, parse

    described: Described = defaultdict(lambda: defaultdict(list))
    for quad in parse(path=part, format=RdfFormat.N_QUADS, lenient=True):
        described[quad.subject.value][quad.predicate.value].append(quad.object)
    annotation = NamedNode(f"{_OA}Annotation")
    for subject, properties in described.items():
        if annotation in properties[_TYPE]:
            yield _nested(subject, described)


def _nested(subject: str, described: Described) -> dict[str, Any]:
    found: dict[str, Any] = {"id": subject}
    for predicate, objects in described[subject].items():
        key = _KEYS.get(predicate, predicate)
        values = [_value(key, term, described) for term in objects]
        found[key] = values[0] if len(values) == 1 else values
    return found


def _value(key: str, term: Any, described: Described) -> object:
    value: str = term.value
    if key in _NUMBERS:
        return int(value)
    if datatype := getattr(term, "datatype", None):
        is_plain = datatype.value == f"{XSD}string"
        return value if is_plain else {"@value": value, "type": datatype.value}
    if key in _NAMES_OF_OA:
        return value.removeprefix(_OA)
    if key in _PARTS and value in described:
        return _nested(value, described)
    return value if key in _IRIS else {"id": value}
