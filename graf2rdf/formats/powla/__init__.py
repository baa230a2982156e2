"""POWLA, an OWL model of annotation graphs."""

from graf2rdf.formats.format import Export, Format
from graf2rdf.formats.powla.writer import powla_blocks

_LEFT_OUT = "headers, the text between nodes, and regions that are not of text are left out"

FORMAT = Format(
    "powla",
    "POWLA",
    export=Export(powla_blocks, ("powla", "nif"), _LEFT_OUT),
    needs_words=True,
)
