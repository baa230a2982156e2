"""Checks PML instances against their own schemas, and those schemas against PML 1.1."""

from collections.abc import Iterator
from urllib.parse import quote

from graf2rdf.formats.format import Breach
from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.depth import deep_recursion
from graf2rdf.formats.pml.head import head_of, schema_of
from graf2rdf.formats.pml.instance import Fault, Instance
from graf2rdf.formats.pml.instance_checks import head_faults, knit_faults, order_faults
from graf2rdf.formats.pml.instance_reader import InstanceReader
from graf2rdf.formats.pml.reader import PmlDocument
from graf2rdf.formats.pml.schema_checks import schema_faults
from graf2rdf.formats.pml.simplifying import S, simplified
from graf2rdf.model.document import Document
from graf2rdf.support.files.xml import XmlElement, parse_xml, read_xml

#: rule -> its section in the PML 1.1 specification
_SECTIONS = {
    "undeclared": 2,
    "attribute": 2,
    "required": 2,
    "choice": 2,
    "format": 3,
    "unique-id": 4,
    "knit": 4,
    "order": 4,
    "order-repeated": 4,
    "schema-role": 4,
    "head": 5,
    "reffile": 5,
    "pattern": 6,
    "missing-type": 6,
    "schema-name": 6,
    "schema-ordered": 6,
    "schema-syntax": 6,
    "schema-type": 6,
    "reference": 9,
}
_DOUBTS = ("reffile", "missing-type", "order-repeated", "schema-ordered")
RULES = frozenset(f"pml-{rule}" for rule in _SECTIONS)

#: A node of a dependency tree has both a word and edges, a structure may be empty, a reference
#: may lead into a file that is no layer, and the schema says what form an id has.
BREAKS_BY_DESIGN = frozenset(
    """links-or-edges node-reaches-region root-has-parent feature-value edge-ends header-parts
    id-form segmentation-overlap token-string""".split()
)


def came_from_pml(document: Document) -> bool:
    return any(layer.declared(names.INSTANCE) for layer in document.layers)


def schema_breaches(source: PmlDocument) -> Iterator[Breach]:
    addresses = {file.path: file.address for file in source.instances}
    document, faults = source.read()
    texts = {kept.get("path") or "": kept.text for kept in document.declared(names.SCHEMA_FILE)}
    for path, fault in (*faults, *_further_faults(source, texts)):
        message = fault.message
        is_sentence = message.startswith(("the ", "there ", "a ", "an ", "what "))
        yield Breach(
            rule=f"pml-{fault.rule}",
            severity="warning" if fault.rule in _DOUBTS else "violation",
            message=f"{message[0].upper() if is_sentence else message[0]}{message[1:]}.",
            clause=f"PML 1.1, section {_SECTIONS[fault.rule]}",
            file=path,
            line=fault.line,
            id=fault.id,
            address=addresses.get(path) or quote(path),
        )


def _further_faults(source: PmlDocument, texts: dict[str, str]) -> Iterator[tuple[str, Fault]]:
    """What `convert` spends no time on. `texts` are those of the schemas, by their paths."""

    def text_of(origin: str, href: str, line: int | None) -> str:
        return texts[names.stored_path(origin, href)]

    def load(origin: str, href: str, line: int | None) -> XmlElement:
        return parse_xml(text_of(origin, href, line).encode(), href)

    schemas = [(path, parse_xml(text.encode(), path)) for path, text in texts.items()]
    read: dict[str, Instance] = {}
    for path in (file.path for file in source.instances):
        root = parse_xml(read_xml(source.root / path, path), path)
        head = head_of(root, path)
        schemas += ((path, embedded) for embedded in head.iter(S + "pml_schema"))
        yield from ((path, fault) for fault in head_faults(head))
        with deep_recursion(path):
            read[path] = InstanceReader(path, 0).read(root, schema_of(head, path, text_of))
    for path, schema in schemas:
        yield from ((path, f) for f in schema_faults(schema, simplified(schema, path, load)))
    for file in source.instances:
        own, bound = read[file.path], {alias: read[path] for alias, path in file.bound.items()}
        for fault in (*order_faults(own), *knit_faults(own, bound | {"": own})):
            yield file.path, fault
