"""GrAF's own options."""

from typing import Annotated, TypedDict

from graf2rdf.formats.graf.primary_text import codec_name
from graf2rdf.formats.graf.upgrade import DIALECTS
from graf2rdf.model.offsets import UNITS
from graf2rdf.support.options import Option


def _unknown_encoding(name: str) -> str | None:
    return None if codec_name(name) else f"the text encoding {name!r} is unknown"


class ReadingOptions(TypedDict, total=False):
    offsets: Annotated[
        str, Option("What the anchors in GrAF files count.", default="codepoints", choices=UNITS)
    ]
    text_encoding: Annotated[
        str | None,
        Option("Of primary texts that have no byte-order mark.", "NAME", check=_unknown_encoding),
    ]


class WritingOptions(TypedDict, total=False):
    dialect: Annotated[
        str | None, Option("Rewrite GrAF as the standard or as MASC 3 spells it.", choices=DIALECTS)
    ]
