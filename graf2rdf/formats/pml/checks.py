"""Checks PML instances against their own schemas."""

from collections.abc import Iterator

from graf2rdf.formats.format import Breach
from graf2rdf.formats.pml.reader import PmlDocument

#: rule -> its section in the PML 1.1 specification
_SECTIONS = {
    "undeclared": 2,
    "attribute": 2,
    "required": 2,
    "choice": 2,
    "format": 3,
    "unique-id": 4,
    "reffile": 5,
    "pattern": 6,
    "reference": 9,
}


def schema_breaches(source: PmlDocument) -> Iterator[Breach]:
    addresses = {file.path: file.address for file in source.instances}
    for path, fault in source.read()[1]:
        message = fault.message
        yield Breach(
            rule=f"pml-{fault.rule}",
            severity="warning" if fault.rule == "reffile" else "violation",
            message=f"T{message[1:]}." if message.startswith("the ") else f"{message}.",
            clause=f"PML 1.1, section {_SECTIONS[fault.rule]}",
            file=path,
            line=fault.line,
            id=fault.id,
            address=addresses[path],
        )
