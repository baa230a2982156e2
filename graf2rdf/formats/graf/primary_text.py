"""Primary text from and to its exact bytes. An encoding is declared or marked, never guessed."""

import codecs

from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.model.element import Element
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.reading import BYTE_ORDER_MARKS, marked_encoding


def codec_name(encoding: str) -> str | None:
    """Python's name for a text encoding, or None if it knows none by that name."""
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        return None
    name = codecs.lookup(encoding).name
    return "utf-8" if name == "utf-8-sig" else name


def declared_encoding(document: Document, entry: Element | None) -> str | None:
    """From the document's own header (MASC 1), or else from the medium in the resource header."""
    declarations = document.declarations
    media: list[Element | None] = (
        [declarations.get("medium", id) for id in declarations.media_of(entry)] if entry else []
    )
    if not any(media):
        media = [
            next((m for m in declarations.all("medium") if m.get("type") == "text/plain"), None)
        ]
    own = [system.get("id") for system in document.declared("writingSystem")]
    return next(filter(None, (*own, *(medium.get("encoding") for medium in media if medium))), None)


def decode_text(path: str, data: bytes, declared: str | None, log: Log) -> PrimaryText:
    marked = marked_encoding(data)
    encoding = marked or codec_name(declared or "utf-8")
    if encoding in ("utf-16", "utf-32"):  # with no mark, the zero bytes tell the order
        encoding += "-be" if data[0::2].count(0) > data[1::2].count(0) else "-le"
    body = data[len(BYTE_ORDER_MARKS[marked]) :] if marked else data
    try:
        content = body.decode(encoding or "")
        if "\0" in content and content.count("\0") * 4 > len(content):
            raise UnicodeDecodeError("", body, body.index(0), 0, "")  # UTF-16, read as bytes
    except UnicodeDecodeError as error:
        offset = error.start + len(data) - len(body)
        line = data.count(b"\n", 0, offset) + 1
        log.add(
            "undecodable-text",
            f"byte {offset} (0x{data[offset]:02X}) is not {encoding} text",
            path,
            line,
        )
        return PrimaryText(path, None, data=data)
    except LookupError:
        log.add("undecodable-text", f"its declared encoding {declared!r} is unknown", path)
        return PrimaryText(path, None, data=data)
    text = PrimaryText(path, content, encoding or "", marked is not None)
    if (
        content.encode(text.encoding, "replace") != body
    ):  # some code pages have two codes for a sign
        text.data = data
    return text


def encode_text(text: PrimaryText) -> bytes:
    mark = BYTE_ORDER_MARKS.get(text.encoding, b"") if text.byte_order_mark else b""
    try:
        if text.data is not None and (
            text.content is None
            or text.data.removeprefix(mark).decode(text.encoding, "replace") == text.content
        ):
            return text.data
        return mark + (text.content or "").encode(text.encoding)
    except (LookupError, ValueError) as error:
        message = f"the text cannot be written as {text.encoding}: {error}"
        raise failure("unencodable-text", message, text.path) from None
