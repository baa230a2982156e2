"""GrAF's own options."""

from collections.abc import Sequence
from typing import Annotated, TypedDict

from graf2rdf.formats.graf.primary_text import codec_name
from graf2rdf.formats.graf.upgrade import DIALECTS
from graf2rdf.model.anchors import AnchorKind, stated_kinds
from graf2rdf.model.offsets import UNITS
from graf2rdf.support.options import Option
from graf2rdf.support.printable import either

_KINDS = either(kind.value for kind in AnchorKind)


def _unknown_kind(words: Sequence[str]) -> str | None:
    try:
        stated_kinds(" ".join(words))
    except ValueError:
        return f"the kind of an anchor is {_KINDS}"
    return None


def _unknown_encoding(name: str) -> str | None:
    return None if codec_name(name) else f"the text encoding {name!r} is unknown"


class ReadingOptions(TypedDict, total=False):
    offsets: Annotated[
        str | None,
        Option(
            "What the anchors in GrAF files count.  [default: as declared, or codepoints]",
            choices=UNITS,
        ),
    ]
    anchor_kind: Annotated[
        Sequence[str],
        Option(
            f"What anchors address, in place of what is inferred: {_KINDS}.",
            "[TYPE=]KIND",
            check=_unknown_kind,
        ),
    ]
    text_encoding: Annotated[
        str | None,
        Option("Of primary texts that have no byte-order mark.", "NAME", check=_unknown_encoding),
    ]


class WritingOptions(TypedDict, total=False):
    dialect: Annotated[
        str | None, Option("Rewrite GrAF as the standard or as MASC 3 spells it.", choices=DIALECTS)
    ]
