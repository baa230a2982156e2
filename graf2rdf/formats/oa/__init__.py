"""W3C Web Annotations."""

from typing import Annotated, TypedDict

from graf2rdf.formats.exporting import LEFT_OUT
from graf2rdf.formats.format import Export, Format
from graf2rdf.formats.oa.writer import TIME_UNITS, annotation_blocks
from graf2rdf.support.options import Option


class WritingOptions(TypedDict, total=False):
    time_unit: Annotated[
        str | None,
        Option("For --to oa: of time anchors whose type does not say it.", choices=TIME_UNITS),
    ]


FORMAT = Format(
    "oa",
    "Web Annotation",
    export=Export(annotation_blocks, ("oa",), LEFT_OUT),
    writing_options=WritingOptions,
)
