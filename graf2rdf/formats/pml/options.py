"""PML's own options."""

from collections.abc import Sequence
from typing import Annotated, TypedDict

from graf2rdf.support.arguments import PathLike
from graf2rdf.support.options import Option


class ReadingOptions(TypedDict, total=False):
    schema_path: Annotated[Sequence[PathLike], Option("Where else to look for PML schemas.", "DIR")]
    text_member: Annotated[str | None, Option("The PML member that holds a token's text.", "NAME")]
