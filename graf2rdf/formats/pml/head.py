"""An instance's `head`: its schema and the files that it binds."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from graf2rdf.formats.pml.names import HEAD, PML, stored_path
from graf2rdf.formats.pml.schema import Schema, compile_schema
from graf2rdf.formats.pml.simplifying import S, simplified
from graf2rdf.model.element import MAX_DEPTH, Element
from graf2rdf.support.diagnostics import Graf2RdfError, failure
from graf2rdf.support.files.xml import XmlElement, parse_xml
from graf2rdf.support.files.xml_text import attribute_name

#: Gives the text of the schema that a file names: (that file's path, the href, the line).
TextLoader = Callable[[str, str, int | None], str]


@dataclass(frozen=True)
class Reffile:
    alias: str
    href: str
    name: str | None
    line: int | None


def head_of(root: XmlElement, path: str) -> XmlElement:
    head = root.find(HEAD)
    if head is None or head.find(f"{{{PML}}}schema") is None:
        raise failure(
            "bad-schema", "the instance has no <head> that names its schema", path, root.sourceline
        )
    return head


def parse_head(data: bytes, path: str) -> XmlElement:
    """Without parsing the rest of the file."""
    root, end = (
        re.search(rb"<([^\s<>/?!]+)[^<>]*xmlns", data),
        re.search(rb"</(?:[\w.-]+:)?head\s*>", data),
    )
    if root and end:
        with suppress(Graf2RdfError):
            return head_of(parse_xml(b"%b</%b>" % (data[: end.end()], root[1]), path), path)
    return head_of(parse_xml(data, path), path)


def reffiles(head: XmlElement) -> list[Reffile]:
    found = head.iter(f"{{{PML}}}reffile")
    return [Reffile(r.get("id", ""), r.get("href", ""), r.get("name"), r.sourceline) for r in found]


@lru_cache(maxsize=64)
def _parsed(text: str, path: str) -> XmlElement:
    return parse_xml(text.encode(), path)


def schema_of(head: XmlElement, path: str, load_text: TextLoader) -> Schema:
    def load(origin: str, href: str, line: int | None) -> XmlElement:
        return _parsed(load_text(origin, href, line), stored_path(origin, href))

    (stated, *_) = head.findall(f"{{{PML}}}schema")
    href, embedded = stated.get("href"), stated.find(S + "pml_schema")
    if href is None and embedded is None:
        raise failure(
            "bad-schema",
            "<schema> has neither an href nor a schema inside",
            path,
            stated.sourceline,
        )
    schema_path = path if href is None else stored_path(path, href)
    xml = load(path, href, stated.sourceline) if href is not None else embedded
    assert xml is not None
    return compile_schema(simplified(xml, schema_path, load), schema_path)


def as_element(xml: XmlElement, path: str, depth: int = 0) -> Element:
    if depth > MAX_DEPTH - 3:
        raise failure(
            "over-limit", f"elements are nested over {MAX_DEPTH} deep", path, xml.sourceline
        )
    attributes = {attribute_name(str(key)): str(value) for key, value in xml.items()}
    name = str(xml.tag) if str(xml.tag).startswith("{") else f"{{}}{xml.tag!s}"
    children = [as_element(child, path, depth + 1) for child in xml]
    if children and any(
        text and text.strip() for text in (xml.text, *(child.tail for child in xml))
    ):
        raise failure(
            "undeclared-content", "the head has text between its elements", path, xml.sourceline
        )
    return Element(name, attributes, "" if children else xml.text or "", children)
