"""Checks PML instances against their own schemas."""

from dataclasses import dataclass

from graf2rdf.diagnostics import Log
from graf2rdf.pml.reader import PmlDocument
from graf2rdf.rdf.notation import Notation
from graf2rdf.validation.findings import Finding

_RULES = "https://w3id.org/graf2rdf/shapes#"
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


@dataclass(frozen=True)
class SchemaTask:
    base: str

    def __call__(self, source: PmlDocument, position: int, log: Log) -> list[Finding]:
        notation, addresses = (
            Notation(self.base),
            {file.path: file.address for file in source.instances},
        )
        return [
            Finding(
                rule=f"pml-{fault.rule}",
                severity="warning" if fault.rule == "reffile" else "violation",
                message=f"{fault.message[0].upper()}{fault.message[1:]}."
                if fault.message.startswith("the ")
                else f"{fault.message}.",
                clause=f"PML 1.1, section {_SECTIONS[fault.rule]}",
                file=path,
                line=fault.line,
                id=fault.id,
                focus=notation.at(addresses[path], fault.id),
                value=None,
                shape=f"{_RULES}pml-{fault.rule}",
                component=f"{_RULES}PmlSchemaConstraintComponent",
                path=None,
            )
            for path, fault in source.read()[1]
        ]
