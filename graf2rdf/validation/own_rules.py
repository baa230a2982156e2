"""Runs a format's own checks, which know what its LAF graph no longer shows."""

from dataclasses import dataclass

from graf2rdf.formats.format import Breach
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.formats.table import readable
from graf2rdf.rdf.syntax.notation import Notation
from graf2rdf.support.diagnostics import Log
from graf2rdf.validation.findings import OWN_SHAPES, Finding


@dataclass(frozen=True)
class OwnRulesTask:
    format_name: str
    base: str

    def __call__(self, source: DocumentSource, position: int, log: Log) -> list[Finding]:
        check = next(format.check for format in readable() if format.name == self.format_name)
        breaches = check(source) if check else ()
        return [finding_of(breach, self.format_name, self.base) for breach in breaches]


def finding_of(breach: Breach, format_name: str, base: str) -> Finding:
    return Finding(
        rule=breach.rule,
        severity=breach.severity,
        message=breach.message,
        clause=breach.clause,
        file=breach.file,
        line=breach.line,
        id=breach.id,
        focus=Notation(base).at(breach.address, breach.id),
        value=None,
        shape=OWN_SHAPES + breach.rule,
        component=f"{OWN_SHAPES}{format_name.title()}SchemaConstraintComponent",
        path=None,
    )
