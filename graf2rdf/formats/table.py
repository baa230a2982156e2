"""The formats. Opening, writing, help, flags and messages all come from this table."""

from graf2rdf.formats import brat, conllu, graf, nif, oa, pml, powla, rdf
from graf2rdf.formats.format import Format

#: Input is offered to the readers in this order.
FORMATS: list[Format] = [
    graf.FORMAT,
    pml.FORMAT,
    nif.FORMAT,  # before RDF, which would take it for its own
    rdf.FORMAT,
    *rdf.SYNTAX_FORMATS,
    conllu.FORMAT,
    brat.FORMAT,
    oa.FORMAT,
    powla.FORMAT,
]


# Spelt out, so that an editor can list them. A test holds them to the rows.
class ReadingOptions(graf.ReadingOptions, pml.ReadingOptions):
    pass


class WritingOptions(graf.WritingOptions, nif.WritingOptions, oa.WritingOptions):
    pass


def readable() -> list[Format]:
    return [format for format in FORMATS if format.find]


def writable() -> dict[str, Format]:
    return {format.name: format for format in FORMATS if format.is_writable}
