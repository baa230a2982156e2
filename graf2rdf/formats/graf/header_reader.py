"""Reads a document header or a resource header."""

from pathlib import Path

from graf2rdf.formats.graf.dialects import RESOURCE_SIGNS
from graf2rdf.formats.graf.layer_reader import note_doctype
from graf2rdf.formats.graf.spelling import SpellingReader
from graf2rdf.model.element import Element, Spelling
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.xml import parse_xml, read_xml, split_tag


def read_header(file: Path, path: str, log: Log) -> tuple[Element, Spelling]:
    """The root's name tells which kind it is: `documentHeader` or `resourceHeader`."""
    root = parse_xml(read_xml(file, path), path)
    note_doctype(root, path, log)
    namespace, name = split_tag(root.tag)
    if name == "cesHeader":
        signs = any(split_tag(child.tag)[1] in RESOURCE_SIGNS for child in root)
        name = "resourceHeader" if signs or root.get("type") == "corpus" else "documentHeader"
    reader = SpellingReader(namespace, path)
    return reader.element(root, "", name), reader.spelling
