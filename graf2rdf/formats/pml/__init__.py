"""The Prague Markup Language, to and from the LAF model. docs/pml.md describes the mapping."""

from graf2rdf.formats.format import Format
from graf2rdf.formats.pml.checks import schema_breaches
from graf2rdf.formats.pml.discovery import find_instances
from graf2rdf.formats.pml.options import ReadingOptions as ReadingOptions
from graf2rdf.formats.pml.renewing import renew_text
from graf2rdf.formats.pml.writer import pml_files

FORMAT = Format(
    "pml",
    "PML",
    find=find_instances,
    inputs="a PML instance",
    reading_options=ReadingOptions,
    to_folder=pml_files,
    renew=renew_text,
    check=schema_breaches,
    is_held_to_laf=False,  # a node of a dependency tree has both a word and edges
)
