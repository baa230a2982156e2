"""brat's standoff format, to and from the LAF model. docs/brat.md describes the mapping."""

from graf2rdf.formats.brat.configuration import joined_types
from graf2rdf.formats.brat.discovery import BratDocument, find_standoff
from graf2rdf.formats.brat.names import OTHER
from graf2rdf.formats.brat.output import brat_files, is_types_file
from graf2rdf.formats.brat.reader import RULES
from graf2rdf.formats.format import Format
from graf2rdf.formats.line_files import origin_in

FORMAT = Format(
    "brat",
    "brat",
    find=find_standoff,
    inputs="a brat .ann file",
    to_folder=brat_files,
    is_shared=is_types_file,
    join=joined_types,
    check=BratDocument.breaches,
    rules=frozenset(f"brat-{rule}" for rule in RULES),
    is_held_to_laf=False,
    is_origin_of=lambda document: origin_in(document, OTHER) is not None,
    # A span has both text and relations, spans may overlap, and an equivalence has no text.
    breaks_by_design=frozenset({"links-or-edges", "segmentation-overlap", "node-reaches-region"}),
)
