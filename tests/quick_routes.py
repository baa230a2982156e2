"""Switches for the quick routes. Each sends all the work to the general route beside it."""

import re
from collections import defaultdict

from graf2rdf.formats.graf import layer_reader, writer
from graf2rdf.formats.pml.schema import Type
from graf2rdf.rdf.from_rdf.plain_items import PlainItems
from graf2rdf.rdf.syntax import lines
from graf2rdf.rdf.to_rdf import plain_items


def nothing(*arguments, **options):
    return None


SWITCHES = {
    "reading XML": [(layer_reader, "read_if_plain", nothing)],
    "writing XML": [(writer, "plain_writer", lambda *arguments, **options: nothing)],
    "to triples": [(plain_items, "quick_mappers", lambda general: defaultdict(lambda: nothing))],
    "from triples": [
        (PlainItems, "collect", lambda self, placed: list(self._about)),
        (PlainItems, "fill", lambda self, subjects, space_of: subjects),
    ],
    "reading lines": [(lines, "_SAME_SUBJECT", re.compile(r"()(.*\n)"))],
    "reading PML": [(Type, "plain_members", {})],
}
