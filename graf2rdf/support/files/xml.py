"""The one place where XML is parsed. No external entity, DTD or URL is ever loaded."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from xml.parsers import expat

from lxml import etree

from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.reading import marked_encoding, read_bytes, read_start

XmlElement = etree._Element

_DECLARATION = re.compile(rb"(\s*)(<\?xml\s[^>]*\?>)")
_ENCODING = re.compile(rb"""encoding\s*=\s*["']([^"']*)""")
_UNMARKED = {b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
_ROOT = re.compile(
    r"""(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+
        <(?:([\w.-]+):)?([\w.-]+)(?=[\s/>])((?:"[^"]*"|'[^']*'|[^>])*+)(>?)""",
    re.DOTALL | re.VERBOSE,
)
_LIMITS = ("Excessive depth", "amplification", "entity reference loop")


def read_xml(path: Path, shown: object) -> bytes:
    """The file in UTF-8, with its declaration first and its line numbers unchanged."""
    data = read_bytes(path, shown)
    declaration = _DECLARATION.match(data)
    declared = declaration and _ENCODING.search(declaration[2])
    encoding = marked_encoding(data) or _UNMARKED.get(data[:2])
    if encoding is None and declared:
        encoding = declared[1].decode("latin-1")
        if encoding.lower().startswith(("utf-16", "utf-32")):
            encoding = None  # it was read as ASCII just now, so an editor has saved it as UTF-8
    if encoding is not None:
        data = _as_utf8(data, encoding, shown)
    if (declaration := _DECLARATION.match(data)) and declaration[1]:
        data = declaration[2] + declaration[1] + data[declaration.end() :]
    return data


def _as_utf8(data: bytes, encoding: str, shown: object) -> bytes:
    try:
        if codecs.lookup(encoding).name != "utf-8":
            data = data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise failure(
            "bad-encoding", f"byte {error.start} is not {encoding}", shown, line
        ) from None
    except (LookupError, ValueError):
        raise failure("bad-encoding", f"the encoding {encoding!r} is unknown", shown, 1) from None
    return data.removeprefix(codecs.BOM_UTF8)


class _LoadNothing(etree.Resolver):
    """With `collect_ids` off, libxml2 asks for an external DTD although `load_dtd` is off too."""

    def resolve(self, url: str | None, id: str | None, context: Any, /) -> Any:
        return self.resolve_string("", context)


def parse_xml(data: bytes, shown: object) -> XmlElement:
    parser = etree.XMLParser(
        encoding="utf-8",
        collect_ids=False,  # real files repeat ids, and use ids that are not XML names
        resolve_entities="internal",
        no_network=True,
        load_dtd=False,
        attribute_defaults=True,  # those of the internal subset
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
    )
    parser.resolvers.add(_LoadNothing())
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        _check_utf8(data, shown)
        code = "over-limit" if any(sign in error.msg for sign in _LIMITS) else "ill-formed-xml"
        raise failure(code, _explain(error.msg), shown, error.lineno or 1) from None
    for entry in parser.error_log:
        if "ENTITY" in entry.type_name:  # libxml2 would drop the entity and go on
            raise failure("ill-formed-xml", _explain(entry.message), shown, entry.line)
    return root


def _explain(message: str) -> str:
    message = re.sub(r", line \d+, column (\d+)$", r" (column \1)", message.strip())
    external = " (external entities and DTDs are never loaded)" if "Entity '" in message else ""
    return f"not well-formed XML: {message}{external}"


def _check_utf8(data: bytes, shown: object) -> None:
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if error.end < len(data):  # else the file is merely cut short
            line = data.count(b"\n", 0, error.start) + 1
            raise failure("bad-encoding", f"byte {error.start} is not UTF-8", shown, line) from None


def sniff_root(path: Path, shown: object) -> tuple[str, str] | None:
    """The namespace and name of the root element, also of a file that is damaged further on."""
    for size in (4096, 1 << 20):  # the second is for a long comment at the top
        start = read_start(path, shown, size)
        encoding = marked_encoding(start) or _UNMARKED.get(start[:2]) or "latin-1"
        text = start.decode(encoding, "replace").removeprefix("\ufeff")
        if not text.lstrip().startswith("<") and text.strip():
            return None
        found = _ROOT.match(text)
        if found and (found[4] or len(start) < size):
            attribute = f"xmlns:{re.escape(found[1])}" if found[1] else "xmlns"
            namespace = re.search(rf"""\s{attribute}\s*=\s*(["'])(.*?)\1""", found[3])
            return namespace[2] if namespace else "", found[2]
    return None


def split_tag(tag: object) -> tuple[str, str]:
    namespace, _, name = str(tag).rpartition("}")
    return namespace[1:], name


def line_finder(path: Path, shown: object) -> Callable[[int], int | None]:
    """Finds the line of the n-th child of the root, reading the file again on first use.

    libxml2 keeps exact lines only up to 65,535, and real layers are longer.
    """

    @cache
    def lines() -> list[int]:
        parser, found, open_elements = expat.ParserCreate("utf-8"), [], []

        def start(name: str, attributes: dict[str, str]) -> None:
            open_elements.append(name)
            if len(open_elements) == 2:
                found.append(parser.CurrentLineNumber)

        parser.StartElementHandler = start
        parser.EndElementHandler = lambda name: open_elements.pop()
        with suppress(expat.ExpatError):  # expat is stricter about names; lines are then unknown
            parser.Parse(read_xml(path, shown), True)
        return found

    return lambda position: lines()[position] if position < len(lines()) else None
