"""NIF, the NLP Interchange Format."""

from typing import Annotated, TypedDict

from graf2rdf.formats.format import Export, Format
from graf2rdf.formats.nif.discovery import find_contexts
from graf2rdf.formats.nif.writer import LEFT_OUT, URI_STYLES, nif_blocks
from graf2rdf.support.options import Option


class WritingOptions(TypedDict, total=False):
    nif_uris: Annotated[
        str, Option("char gives the IRIs of NIF 2.0.", default="offset", choices=URI_STYLES)
    ]


FORMAT = Format(
    "nif",
    "NIF",
    find=find_contexts,
    inputs="a NIF file",
    export=Export(nif_blocks, ("nif", "itsrdf"), LEFT_OUT, needs_links=True),
    needs_words=True,
    writing_options=WritingOptions,
)
