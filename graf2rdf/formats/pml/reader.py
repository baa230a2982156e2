"""Reads the instances that are bound to each other as the layers of one document."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.assembling import InstanceFile, assemble
from graf2rdf.formats.pml.depth import deep_recursion
from graf2rdf.formats.pml.head import as_element, head_of, parse_head, reffiles, schema_of
from graf2rdf.formats.pml.instance import Fault, Instance
from graf2rdf.formats.pml.instance_reader import InstanceReader
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.model.document import Document
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.files.xml import parse_xml, read_xml

#: These are said again, in LAF's terms, of the graph that is made.
_SAID_OF_THE_GRAPH = ("reference", "unique-id")


@dataclass(frozen=True)
class PmlOptions:
    schema_path: tuple[Path, ...] = ()
    text_member: str | None = None


@dataclass
class PmlDocument(DocumentSource):
    """All that a worker needs to read one document."""

    root: Path
    address: str
    #: Each after those that it binds.
    instances: list[InstanceFile]
    options: PmlOptions

    @property
    def files(self) -> list[Path]:
        return [self.root / file.path for file in self.instances]

    @property
    def size(self) -> int:
        return sum(file.stat().st_size * (10 if file.suffix == ".gz" else 1) for file in self.files)

    @property
    def layer_addresses(self) -> list[str]:
        return [file.address for file in self.instances]

    def content(self) -> Iterator[bytes]:
        schemas: dict[str, str] = {}
        for file in self.instances:
            yield (data := read_xml(self.root / file.path, file.path))
            schema_of(
                parse_head(data, file.path), file.path, partial(self._schema_text, schemas, {})
            )
        yield repr((self.instances, self.options.text_member, schemas)).encode()

    def load(self, log: Log) -> Document:
        document, faults = self.read(log)
        for path, fault in faults:
            place = (path, fault.line, fault.id)
            if fault.rule in ("undeclared", "choice"):
                raise failure("undeclared-content", fault.message, *place)
            if fault.rule not in _SAID_OF_THE_GRAPH:
                log.add(
                    "absent-file" if fault.rule == "reffile" else "against-schema",
                    fault.message,
                    *place,
                )
        if self.options.text_member and not document.texts:
            log.add(
                "no-text",
                f"no node has the member {self.options.text_member}",
                self.instances[0].path,
            )
        return document

    def read(self, log: Log | None = None) -> tuple[Document, list[tuple[str, Fault]]]:
        """The document, and each place where an instance breaks its schema."""
        schemas: dict[str, str] = {}
        read: dict[str, Instance] = {}
        for number, file in enumerate(self.instances):
            with deep_recursion(file.path):
                read[file.path] = self._read_instance(file, number, schemas)
        document = assemble(self.address, self.instances, read, schemas, self.options.text_member)
        for path, instance in read.items():
            for note in instance.notes:
                (log or Log()).add("first-alternative", note.message, path, note.line, note.id)
        return document, [
            (path, fault) for path, instance in read.items() for fault in instance.faults
        ]

    def _read_instance(self, file: InstanceFile, number: int, schemas: dict[str, str]) -> Instance:
        root = parse_xml(read_xml(self.root / file.path, file.path), file.path)
        head = head_of(root, file.path)
        schema = schema_of(head, file.path, partial(self._schema_text, schemas, {}))
        stated, kept = reffiles(head), as_element(head, file.path)
        faults = [
            Fault("reffile", f"{r.href!r} {file.unread[r.alias]}", r.line, None)
            for r in stated
            if r.alias in file.unread
        ]
        for name in schema.references:
            if name not in {reffile.name for reffile in stated}:
                faults.append(
                    Fault(
                        "required",
                        f"the head must have a reffile named {name}",
                        head.sourceline,
                        None,
                    )
                )
        for missing in dict.fromkeys(schema.missing):
            message = (
                f"{missing.message} for line {missing.line} of {missing.file}; it is not used here"
            )
            faults.append(Fault("missing-type", message, head.sourceline, None))
        instance = InstanceReader(file.path, number).read(root, schema)
        instance.faults[:0] = faults
        instance.head = kept
        return instance

    def _schema_text(
        self,
        schemas: dict[str, str],
        homes: dict[str, Path],
        origin: str,
        href: str,
        line: int | None,
    ) -> str:
        """Looked for where `href` points, beside the file that names it, and along the search path."""
        path, name = names.stored_path(origin, href), names.file_name(href)
        root = RootFolder(self.root, Log())
        inside = root.locate(origin, href) or root.locate(origin, name)
        folders = [*([homes[origin]] if origin in homes else []), *self.options.schema_path]
        outside = (
            folder / found
            for folder in folders
            for x in (href, name)
            if (found := RootFolder(folder, Log()).locate("", x))
        )
        file = self.root / inside if inside else next(outside, None)
        if file is None:
            places = ", ".join(map(str, (self.root / posixpath.dirname(path), *folders)))
            raise failure(
                "no-schema", f"cannot find the schema {href!r}; looked in {places}", origin, line
            )
        if not inside:
            homes[path] = file.parent
        data = read_xml(file, path)
        parse_xml(data, path)
        # It travels as text, but how an editor has saved it is no part of it.
        text = re.sub(r"\r\n?", "\n", re.sub(r"\A<\?xml[^>]*\?>", "", data.decode()))
        return schemas.setdefault(path, text.rstrip() + "\n")
