"""Notes a `graf:spelling` that has nothing to spell, and so cannot show in the XML."""

from collections.abc import Iterator

from graf2rdf.formats.graf.dialects import ANC, XMLNS, standard_spelling
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import Element, Spelling
from graf2rdf.model.graph import Layer
from graf2rdf.support.diagnostics import Log

#: What the plain items of a layer may be written with.
_OF_ITEMS = {"fs", "f", "f/@value", "region/@anchor.id", "anchor/@anchor.id", "string"}


def note_idle_spellings(unit: Unit, log: Log) -> None:
    for file in (unit, *(unit.layers if isinstance(unit, Document) else ())):
        if idle := list(_idle(file)):
            log.add(
                "statements-adjusted",
                f"the graf:spelling {idle[0]!r} has no effect",
                file.path,
                count=len(idle),
            )


def _idle(file: Unit | Layer) -> Iterator[str]:
    trees = list(file.trees()) if isinstance(file, Layer) else [file.header] if file.header else []
    in_use = {XMLNS, *(_OF_ITEMS if isinstance(file, Layer) else ())}
    for element in (element for tree in trees for element in tree.walk()):
        in_use |= (own := _keys(element))
        yield from (
            key
            for key in element.spelling
            if key not in own | _OF_ITEMS or key.split("/")[0] != element.name
        )
    yield from _unused(file.spelling, in_use)


def _unused(spelling: Spelling, in_use: set[str]) -> Iterator[str]:
    """A whole dialect is recorded for what may be added later."""
    for key, form in spelling.items():
        if form == standard_spelling(key) or not (key in in_use or ANC.get(key) == form):
            yield key


def _keys(element: Element) -> set[str]:
    attributes = {f"{element.name}/@{name}": value for name, value in element.attributes.items()}
    return {element.name, *attributes, *(f"{key}/{value}" for key, value in attributes.items())}
