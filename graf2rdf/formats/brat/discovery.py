"""Finds the .ann files of a corpus, each with its text and its folder's configuration."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from graf2rdf.formats.brat import names
from graf2rdf.formats.brat.reader import read_document
from graf2rdf.formats.building import free_address, layer_address
from graf2rdf.formats.format import Search
from graf2rdf.formats.line_files import BYTE_ORDER_MARK, Fault, LinesSource, decoded, files_under
from graf2rdf.formats.sources import Found
from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.support.diagnostics import Diagnostic, Log
from graf2rdf.support.files.reading import read_bytes
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.memo import Memo

_ANNOTATIONS = re.compile(r"(?i)(?<=[^/])\.ann(\.gz)?\Z")
_NO_TEXT = "Put the text beside it, under the same name with .txt."


@dataclass
class BratDocument(LinesSource):
    format_name = "brat"
    specification = "brat standoff format"

    root: Path
    path: str
    #: By file type. The first is the text that is annotated.
    texts: dict[str, str]
    address: str

    @property
    def size(self) -> int:
        return sum((self.root / path).stat().st_size for path in (self.path, *self.texts.values()))

    @property
    def layer_addresses(self) -> list[str]:
        return [layer_address(self.address, names.LAYER)]

    def content(self) -> Iterator[bytes]:
        for path in (self.path, *self.texts.values()):
            yield from (path.encode(), read_bytes(self.root / path, path))

    def _decoded(self, path: str) -> str:
        return decoded(read_bytes(self.root / path, path), path)

    def read(self) -> tuple[Document, list[Fault]]:
        texts = {}
        for file_type, path in self.texts.items():
            content = self._decoded(path)
            is_marked = content.startswith(BYTE_ORDER_MARK)
            texts[file_type] = PrimaryText(path, content[is_marked:], byte_order_mark=is_marked)
        return read_document(self._decoded(self.path), texts, self.address, self.path)


def find_standoff(search: Search) -> Found | None:
    folder, paths = RootFolder(search.root, Log()), files_under(search)
    documents, failures, taken = list[BratDocument](), list[Diagnostic](), set[str]()
    configurations = Memo(partial(_configuration, folder))
    for path in filter(_ANNOTATIONS.search, paths):
        stem = _ANNOTATIONS.sub("", path)
        if text := folder.locate(path, f"./{posixpath.basename(stem)}.txt"):
            texts = {"text": text, **configurations[posixpath.dirname(path)]}
            address = free_address(stem, [names.LAYER], taken)
            documents.append(BratDocument(search.root, path, texts, address))
        else:
            failures.append(Diagnostic("unreadable", "it has no text", path, remedy=_NO_TEXT))
    used = {path for document in documents for path in (document.path, *document.texts.values())}
    for path in paths:
        if path not in used and not _ANNOTATIONS.search(path):
            search.log.add("not-graf", "this file belongs to no .ann file", path)
    return Found(sorted(documents, key=lambda d: d.address), (), search.root, failures)


def _configuration(root: RootFolder, folder: str) -> dict[str, str]:
    """By file type. As in brat, the nearest of each in the folder or above it holds."""
    above = _configuration(root, posixpath.dirname(folder)) if folder else {}
    origin = posixpath.join(folder, "file")
    found = {
        kind: root.locate(origin, x) or above.get(kind) for kind, x in names.CONFIGURATION.items()
    }
    return {kind: path for kind, path in found.items() if path}
