"""Runs a format's own checks, which know what its LAF graph no longer shows."""

from dataclasses import dataclass

from graf2rdf.formats.format import Breach
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.formats.table import readable
from graf2rdf.rdf.syntax.notation import Notation
from graf2rdf.support.diagnostics import Log
from graf2rdf.validation.findings import Finding

_RULES = "https://w3id.org/graf2rdf/shapes#"


@dataclass(frozen=True)
class OwnRulesTask:
    format_name: str
    base: str

    def __call__(self, source: DocumentSource, position: int, log: Log) -> list[Finding]:
        check = next(format.check for format in readable() if format.name == self.format_name)
        return [self._finding(breach) for breach in check(source)] if check else []

    def _finding(self, breach: Breach) -> Finding:
        return Finding(
            rule=breach.rule,
            severity=breach.severity,
            message=breach.message,
            clause=breach.clause,
            file=breach.file,
            line=breach.line,
            id=breach.id,
            focus=Notation(self.base).at(breach.address, breach.id),
            value=None,
            shape=_RULES + breach.rule,
            component=f"{_RULES}{self.format_name.title()}SchemaConstraintComponent",
            path=None,
        )
