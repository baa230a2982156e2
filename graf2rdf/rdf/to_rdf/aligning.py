"""Derives `graf:covers` and `graf:next` for `--align`."""

from collections.abc import Iterable
from dataclasses import dataclass

from graf2rdf.model.alignment import covering, following, in_text_order
from graf2rdf.model.graph import Node
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.support.arguments import as_tuple
from graf2rdf.support.diagnostics import failure


@dataclass(frozen=True)
class Aligner:
    #: The names of an outer and an inner layer.
    pairs: tuple[tuple[str, str], ...] = ()
    #: Those that the user asked for, and so should hear of if they find nothing.
    asked: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, asked: Iterable[str], optional: Iterable[str] = ()) -> "Aligner":
        pairs = tuple(map(_pair, dict.fromkeys(as_tuple(asked))))
        return cls(tuple(dict.fromkeys((*pairs, *map(_pair, optional)))), pairs)

    def __call__(self, context: DocumentContext) -> None:
        layers, pair = context.document.layers, context.notation.pair
        placed = {
            name: in_text_order(
                node for layer in layers if layer.name == name for node in layer.of(Node)
            )
            for names in self.pairs
            for name in names
        }
        for outer, inner in self.pairs:
            for node, inside in covering(placed[outer], placed[inner]):
                context.add(node, pair("graf:covers", context.subjects[inside]))
        for inner in dict.fromkeys(inner for _, inner in self.pairs):
            for node, after in following(placed[inner]):
                context.add(node, pair("graf:next", context.subjects[after]))


def _pair(written: str) -> tuple[str, str]:
    outer, _, inner = written.partition(":")
    if not (outer and inner):
        raise failure("bad-option", f"align takes two layer names, as in s:penn, not {written!r}")
    return outer, inner
