"""NIF, the NLP Interchange Format."""

from typing import Annotated, TypedDict

from graf2rdf.formats.exporting import LEFT_OUT
from graf2rdf.formats.format import Export, Format
from graf2rdf.formats.nif.writer import URI_STYLES, nif_blocks
from graf2rdf.support.options import Option


class WritingOptions(TypedDict, total=False):
    nif_uris: Annotated[
        str, Option("char gives the IRIs of NIF 2.0.", default="offset", choices=URI_STYLES)
    ]


FORMAT = Format(
    "nif",
    "NIF",
    export=Export(nif_blocks, ("nif",), LEFT_OUT, needs_links=True),
    writing_options=WritingOptions,
)
