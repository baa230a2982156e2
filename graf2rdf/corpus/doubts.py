"""Says where the reading of a document rests on a choice, or does not fit its text."""

from graf2rdf.corpus.text_fit import report_text_fit
from graf2rdf.model.document import Document, Unit
from graf2rdf.support.diagnostics import Log


def report_doubts(unit: Unit, log: Log) -> None:
    """Every command that reads a unit calls this."""
    if isinstance(unit, Document):
        report_text_fit(unit, log)
