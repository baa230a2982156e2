"""W3C Web Annotations."""

from typing import Annotated, TypedDict

from graf2rdf.formats.format import Export, Format
from graf2rdf.formats.oa.json_ld import write_page
from graf2rdf.formats.oa.writer import TIME_UNITS, annotation_blocks
from graf2rdf.support.options import Option

_LEFT_OUT = "headers, edges and nodes without an annotation are left out"


class WritingOptions(TypedDict, total=False):
    time_unit: Annotated[
        str | None,
        Option("For --to oa: of time anchors whose type does not say it.", choices=TIME_UNITS),
    ]


FORMAT = Format(
    "oa",
    "Web Annotation",
    export=Export(annotation_blocks, ("oa",), _LEFT_OUT, own_forms={"jsonld": write_page}),
    writing_options=WritingOptions,
)
