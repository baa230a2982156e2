"""Reads feature structure declarations (`fsDecl`), and follows the links between them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.files.xml import XmlElement, parse_xml, read_xml

_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


@dataclass(eq=False)
class Declaration:
    xml: XmlElement
    #: The types of its own file, which are those that its `baseTypes` name.
    neighbours: dict[str, "Declaration"] = field(repr=False)

    def lineage(self) -> list["Declaration"]:
        """Itself, and its base types."""
        found = [self]
        for known in found:
            bases = (known.neighbours.get(name) for name in known.xml.get("baseTypes", "").split())
            found += [base for base in dict.fromkeys(bases) if base and base not in found]
        return found

    def all(self, path: str) -> list[XmlElement]:
        return [found for known in self.lineage() for found in known.xml.findall(path)]

    @property
    def is_complete(self) -> bool:
        """Whether all its base types are at hand."""
        return all(
            name in known.neighbours
            for known in self.lineage()
            for name in known.xml.get("baseTypes", "").split()
        )


class SchemeFiles:
    """Only files under `root` are read."""

    def __init__(self, root: Path, log: Log) -> None:
        self._folder, self._log = RootFolder(root, Log()), log
        self._types: dict[str, dict[str, Declaration]] = {}

    def at(self, origin: str, location: str) -> dict[str, Declaration]:
        """The types that the file at a location declares or links."""
        file = location.partition("#")[0]
        path = self._folder.locate(origin, file) if file else origin
        if path and path not in self._types:
            types = self._types[path] = {}
            root = parse_xml(read_xml(self._folder.root / path, path), path)
            types |= {d.get("type", ""): Declaration(d, types) for d in root.iter("{*}fsDecl")}
            types |= dict(self._linked(root, path))
            for type_, declaration in types.items():
                if declaration.neighbours is types and not declaration.is_complete:
                    message = f"a base type of {type_} is not declared"
                    self._log.add("schema-not-read", message, path, declaration.xml.sourceline)
        return self._types[path] if path else {}

    def _linked(self, root: XmlElement, path: str) -> Iterator[tuple[str, Declaration]]:
        for link in root.iter("{*}fsdLink"):
            type_, target = link.get("type", ""), link.get("target", "")
            offered, id = self.at(path, target), target.partition("#")[2]
            by_id = (d for d in offered.values() if d.xml.get(_XML_ID) == id)
            if found := next(by_id, None) or offered.get(id or type_):
                yield type_, found
            else:
                message = f"no declaration of {type_} was found at {target!r}"
                self._log.add("schema-not-read", message, path, link.sourceline)
