"""Finds the GrAF files of a corpus and sorts them into documents."""

import posixpath
import re
from dataclasses import dataclass, field
from itertools import filterfalse
from pathlib import Path
from urllib.parse import quote

from graf2rdf.formats.format import Search
from graf2rdf.formats.graf.dialects import HEADER_ROOTS, PRE_STANDARD
from graf2rdf.formats.graf.header_reader import read_header
from graf2rdf.formats.graf.reader import DocumentFiles, LayerFile, ReadOptions
from graf2rdf.formats.sources import Found, ResourceSource
from graf2rdf.model.anchors import AnchorKind, primary_kind
from graf2rdf.model.document import Resource, lists_text
from graf2rdf.model.element import Element
from graf2rdf.model.resource import Declarations
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, Log, failure
from graf2rdf.support.files.root_folder import RootFolder, addresses, stem
from graf2rdf.support.files.strays import is_backup, note_backup
from graf2rdf.support.files.xml import parse_xml, read_xml, sniff_root

_GRAF_NAMESPACE = re.compile(r"(?i)^$|xces\.org|/graf\b")
_NAMED_AS_GRAF = re.compile(r"(?i)\.(xml|hdr|anc)(\.gz)?$")


@dataclass
class _Files:
    resources: list[Resource] = field(default_factory=list)
    documents: list[DocumentFiles] = field(default_factory=list)
    #: The files that belong to no document because they cannot be read.
    failures: list[Diagnostic] = field(default_factory=list)


def sniff_role(file: Path, shown: object) -> str | None:
    """`graph`, `header`, `other` for other XML, or None. Refuses the formats before the draft."""
    root = sniff_root(file, shown)
    if root is None:
        return None
    namespace, name = root
    if PRE_STANDARD in namespace:
        raise failure("pre-standard", f"the namespace {namespace} is not GrAF 1.0 or 0.99", shown)
    if name in HEADER_ROOTS or (name == "graph" and _GRAF_NAMESPACE.search(namespace)):
        return "graph" if name == "graph" else "header"
    return "other"


def find_corpus(search: Search) -> Found | None:
    if search.path.is_file() and sniff_role(search.path, search.source) not in ("graph", "header"):
        return None
    given = search.options
    options = ReadOptions(given["offsets"], given["text_encoding"], " ".join(given["anchor_kind"]))
    found = _find(search.path, search.root, options, search.log)
    resources = list(map(ResourceSource, found.resources))
    return Found(found.documents, resources, search.root, found.failures)


def _find(source: Path, root: Path, options: ReadOptions, log: Log) -> _Files:
    """The documents in a folder or under a resource header, or the one that a file is part of."""
    path = "/".join(source.relative_to(root).parts)
    if source.is_dir():
        return _Walk(root, options, log).run(path, deep=True)
    folder = posixpath.dirname(path)
    if (
        sniff_role(source, path) == "header"
        and read_header(source, path, Log())[0].name == "resourceHeader"
    ):
        return _Walk(root, options, log, principal=path).run(folder, deep=True)
    # The neighbours are looked at only to find the file's document, so their faults do not count.
    search = _Walk(root, options, Log(), wanted=path)
    found = search.run(folder, deep=False)
    found.documents = [d for d in found.documents if path in (d.path, *(f.path for f in d.layers))]
    found.failures = [fault for fault in found.failures if fault.file == path]
    for document in found.documents:
        document.only = None if path == document.path else path
    used = {document.declarations.address for document in found.documents}
    found.resources = [resource for resource in found.resources if resource.address in used]
    return found


class _Walk:
    def __init__(
        self, root: Path, options: ReadOptions, log: Log, principal: str = "", wanted: str = ""
    ) -> None:
        self._folder = RootFolder(root, log)
        self._root, self._options, self._log = root, options, log
        self._principal, self._wanted = principal, wanted
        self._found = _Files()
        self._roles: dict[str, str | None] = {}
        self._claimed: set[str] = set()
        self._declarations: dict[str, Declarations] = {}

    def run(self, folder: str, *, deep: bool) -> _Files:
        paths = self._folder.files(folder, deep=deep)
        paths += [self._wanted] if self._wanted and self._wanted not in paths else []
        backups = {path for path in paths if is_backup(path)} - {self._wanted, self._principal}
        paths = [path for path in paths if path not in backups]
        headers = [path for path in paths if self._role(path) == "header"]
        # Headers are read again with their documents, so that memory does not grow with the corpus.
        listings = {path: listing for path in headers if (listing := self._listing(path))}
        for above in _folders_above(folder):
            for path in filterfalse(is_backup, self._folder.files(above, deep=False)):
                self._resource_above(path)
        self._name_resources()
        for path, listing in listings.items():
            self._found.documents.append(self._listed_document(path, listing))
        self._adopt([p for p in paths if self._role(p) == "graph" and p not in self._claimed])
        self._give_addresses()
        for path in paths:
            self._report_passed_over(path)
        for path in sorted(backups - self._claimed):
            note_backup(path, self._log)
        self._found.documents.sort(key=lambda document: document.address)
        return self._found

    def _role(self, path: str) -> str | None:
        if path not in self._roles:
            try:
                self._roles[path] = sniff_role(self._root / path, path)
            except Graf2RdfError as error:
                self._roles[path] = "failed" if _matters(path, error) else None
                self._found.failures += [error.diagnostic] if self._roles[path] else []
        return self._roles[path]

    def _listing(self, path: str) -> Element | None:
        """The file entries of a document header. A resource header is put aside whole."""
        log = Log()
        try:
            header, spelling = read_header(self._root / path, path, log)
        except Graf2RdfError as error:
            self._found.failures.append(error.diagnostic)
            return None
        if header.name == "resourceHeader":
            self._log.merge(log)
            self._found.resources.append(Resource("", path, header, spelling))
            return None
        return Element("", children=header.find_all("primaryData") + header.find_all("annotation"))

    def _resource_above(self, path: str) -> None:
        """With `--root`, the resource header may lie between the root and the input."""
        failures = len(self._found.failures)
        if self._role(path) == "header":
            self._listing(path)
        del self._found.failures[failures:]

    def _name_resources(self) -> None:
        resources = self._found.resources
        resources.sort(key=lambda r: (r.path != self._principal, str(r.path).count("/"), r.path))
        for at, resource in enumerate(resources):
            path = resource.path or ""
            resource.address = f"{quote(path)}@resource" if at else ""
            self._declarations.setdefault(posixpath.dirname(path), resource.declarations)

    def _document(self, path: str | None, beside: str) -> DocumentFiles:
        """A new document, under the nearest resource header above it or else the principal one."""
        folder = posixpath.dirname(beside)
        above = (self._declarations.get(f) for f in (folder, *_folders_above(folder)))
        declarations = next(filter(None, (*above, *self._declarations.values())), Declarations())
        return DocumentFiles(self._root, path, declarations, self._options)

    def _listed_document(self, path: str, listing: Element) -> DocumentFiles:
        document = self._document(path, path)
        entries = listing.named("annotation")
        content = list(filter(lists_text, entries))
        for entry in listing.named("primaryData") + content:
            is_text = primary_kind(entry, document.declarations) in (None, AnchorKind.CHARACTER)
            if found := self._locate(document, entry, must_exist=is_text):
                self._claimed.add(found)
                if not is_text:
                    document.log.add("media-referenced", "this medium is not text", found)
                elif found not in dict(document.texts):
                    document.texts.append((found, entry))
        for position, entry in enumerate(entries):
            if (
                entry in content
                or (found := self._locate(document, entry, must_exist=True)) is None
            ):
                continue
            if found in self._claimed:
                document.log.add("listed-twice", f"{found} is listed again", path, entry.line)
            elif self._role(found) == "graph":
                document.layers.append(LayerFile(found, entry=position))
            else:
                self._listed_but_not_graph(document, found)
            self._claimed.add(found)
        return document

    def _listed_but_not_graph(self, document: DocumentFiles, path: str) -> None:
        faults = [fault for fault in self._found.failures if fault.file == path]
        self._found.failures = [fault for fault in self._found.failures if fault.file != path]
        try:
            if not faults and (self._role(path) or _NAMED_AS_GRAF.search(path)):
                parse_xml(read_xml(self._root / path, path), path)
        except Graf2RdfError as error:
            faults = [error.diagnostic]
        if faults:
            document.fault = faults[0]
        else:
            document.log.add(
                "unreadable-file", "it is listed as a layer, but is not a GrAF graph", path
            )

    def _locate(self, document: DocumentFiles, entry: Element, *, must_exist: bool) -> str | None:
        header, location = document.path or "", entry.get("loc")
        if location is None:
            return None
        if found := self._folder.locate(header, location) or self._from_root(header, location):
            return found
        if not self._folder.leaves_root(header, location):
            document.log.add(
                "absent-file", f"{location!r} is listed but absent", header, entry.line
            )
        elif must_exist:
            document.log.add(
                "outside-root", f"{location!r} lies outside the corpus", header, entry.line
            )
        return None

    def _from_root(self, header: str, location: str) -> str | None:
        """The standard counts a location from the root directory, though most corpora do not.

        Any folder above may be that root. A file beside another document is not taken for this one's.
        """
        folder = posixpath.dirname(header)
        for above in _folders_above(folder):
            found = self._folder.locate(posixpath.join(above, "."), location)
            if found and (found.startswith(f"{folder}/") or self._is_root(above)):
                return found
        return None

    def _is_root(self, folder: str) -> bool:
        headers = (resource.header for resource in self._found.resources if resource.header)
        roots = (
            d for header in headers for d in header.find_all("directory") if d.get("root") == "yes"
        )
        names = {directory.get("d.name") for directory in roots}
        return folder in self._declarations or (self._root / folder).name in names

    def _adopt(self, graphs: list[str]) -> None:
        """Put each unlisted graph with the header or text that its name begins with."""
        by_name = {stem(d.path or ""): d for d in self._found.documents}
        for listed in self._found.documents:
            for text, _ in listed.texts:
                by_name.setdefault(posixpath.splitext(text.removesuffix(".gz"))[0], listed)
        for path in graphs:
            names = _possible_document_names(path)
            document = next((by_name[name] for name in names if name in by_name), None)
            if document is None:
                document = self._headless_document(path, names)
                self._found.documents.append(by_name.setdefault(document.address, document))
            document.layers.append(LayerFile(path))
            home = (
                f"put with {document.path}" if document.path else f"grouped as {document.address}"
            )
            document.log.add("unlisted-file", f"no header lists this file; it is {home}", path)

    def _headless_document(self, path: str, names: list[str]) -> DocumentFiles:
        """Named after the text beside it, or else after the file less its `-suffix`."""
        document = self._document(None, path)
        for name in names:
            if text := self._text_named(path, name):
                document.address, document.texts = name, [(text, None)]
                self._claimed.add(text)
                return document
        document.address = re.sub(r"(?<=[^/])-[^-/]*$", "", stem(path))
        return document

    def _text_named(self, origin: str, name: str) -> str | None:
        name = posixpath.basename(name)
        return self._folder.locate(origin, name if name.lower().endswith(".txt") else f"{name}.txt")

    def _give_addresses(self) -> None:
        documents = self._found.documents
        named = addresses(
            [d.path for d in documents if d.path] + [f.path for d in documents for f in d.layers]
        )
        taken = set(named.values())
        for document in documents:
            for layer in document.layers:
                layer.address = named[layer.path]
            document.address = named[document.path] if document.path else quote(document.address)
            if not document.path and document.address in taken:
                document.address += "@document"

    def _report_passed_over(self, path: str) -> None:
        role = self._role(path)
        if path in self._claimed or role not in (None, "other"):
            return
        if role is None and _NAMED_AS_GRAF.search(path):
            self._log.add("unreadable-file", "it is named like GrAF, but is not XML", path)
        else:
            self._log.add("not-graf", "this file is not GrAF, and no header lists it", path)


def _matters(path: str, error: Graf2RdfError) -> bool:
    """A damaged archive that lies beside the corpus is no reason to stop."""
    return error.diagnostic.code == "pre-standard" or bool(_NAMED_AS_GRAF.search(path))


def _folders_above(folder: str) -> list[str]:
    steps = folder.split("/") if folder else []
    return ["/".join(steps[:count]) for count in reversed(range(len(steps)))]


def _possible_document_names(path: str) -> list[str]:
    """`a/b-c_d.xml` may belong to `a/b-c_d`, `a/b-c` or `a/b`, in that order."""
    name = stem(path)
    first = len(name) - len(posixpath.basename(name)) + 1
    return [name, *(name[:at] for at in reversed(range(first, len(name))) if name[at] in "-_.")]
