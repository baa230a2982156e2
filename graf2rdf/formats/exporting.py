"""What the exports share: which annotations have a place, and how their content is written."""

from collections.abc import Iterator
from dataclasses import dataclass

from graf2rdf.linking.linker import Linker
from graf2rdf.linking.tagset import Tag
from graf2rdf.model.features import all_features
from graf2rdf.model.graph import Annotation, Item, Layer, Node
from graf2rdf.model.spans import Span, pieces_of
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import Options

LEFT_OUT = "headers, edges and nodes without an annotation are left out"


@dataclass
class Exporting:
    context: DocumentContext
    linker: Linker | None
    options: Options
    log: Log

    def subject(self, item: Item) -> str:
        return self.context.subjects[item]

    def left_out(self, what: str, layer: Layer, annotation: Annotation) -> None:
        self.log.about(what, "this annotation is left out", layer, annotation)

    def on_nodes(self) -> Iterator[tuple[Layer, Annotation, Node]]:
        for layer in self.context.document.layers:
            for annotation in layer.of(Annotation):
                if isinstance(annotation.target, Node):
                    yield layer, annotation, annotation.target
                else:
                    self.left_out("left-out-edge", layer, annotation)

    def stretches(self, node: Node) -> list[Span]:
        """The text that a node stands for. Pieces with only white space between them are one."""
        text, found = self.context.document.text, list[Span]()
        if text is None:
            return []
        for start, end in pieces_of(node, self.context.parts):
            if end > len(text):
                return []
            if found and not text[found[-1][1] : start].strip():
                found[-1] = (found[-1][0], end)
            elif start < end:
                found.append((start, end))
        return found

    def features(self, layer: Layer, annotation: Annotation) -> list[str]:
        pairs = []
        for name, value in all_features(annotation):
            if isinstance(value, str) and (predicate := self.context.notation.feature(name)):
                pairs.append(f"{predicate} {literal(value)}")
            else:
                self.log.about(
                    "left-out-feature", f"the feature {name!r} is left out", layer, annotation
                )
        return list(dict.fromkeys(pairs))

    def tags(self, layer: Layer, annotation: Annotation) -> list[Tag]:
        return self.linker.tags_of(layer, annotation) if self.linker else []

    def offset(self, predicate: str, value: int) -> str:
        notation = self.context.notation
        return notation.pair(predicate, notation.typed(str(value), "xsd:nonNegativeInteger"))
