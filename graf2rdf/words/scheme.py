"""One way of reading words off a document."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Node
from graf2rdf.words.names import DOCUMENT, FILE


class Selector(NamedTuple):
    """The nodes that a layer annotates: all, those with a label, or those with a feature's value."""

    layer: str
    label: str | None = None
    feature: tuple[str, str] | None = None

    @classmethod
    def parse(cls, written: str) -> "Selector":
        layer, _, which = written.partition(":")
        name, is_feature, value = which.partition("=")
        return cls(layer, None, (name, value)) if is_feature else cls(layer, which or None)

    def __str__(self) -> str:
        which = "=".join(self.feature) if self.feature else self.label
        return self.layer if which is None else f"{self.layer}:{which}"

    def nodes(self, document: Document) -> list[Node]:
        """In file order."""
        found = (a for x in document.layers if x.name == self.layer for a in x.of(Annotation))
        if self.feature:
            found = (a for a in found if a.features.get(self.feature[0]) == self.feature[1])
        elif self.label is not None:
            found = (a for a in found if a.label == self.label)
        if self.label in (None, DOCUMENT):  # the node over a whole text is no word or sentence
            found = (a for a in found if a.label != DOCUMENT or FILE not in a.features)
        return list(dict.fromkeys([a.target for a in found if type(a.target) is Node]))


class Source(NamedTuple):
    """A feature of a layer's annotations, on a word or on a node that stands for the same."""

    layer: str
    feature: str

    def __str__(self) -> str:
        return f"{self.layer}:{self.feature}"


BY_NODES, BY_FEATURE = "relation nodes", "head feature"


class Dependencies(NamedTuple):
    """The edges of a layer that give heads: the plain ones, or the annotated ones of one space."""

    layer: str
    #: None for plain edges, and empty for annotated ones in no space.
    space: str | None = None
    #: Whether they lead from the dependent to its head.
    lead_up: bool = False
    #: What gives them instead of edges: `BY_NODES` or `BY_FEATURE`.
    by: str | None = None

    def __str__(self) -> str:
        if self.by:
            return f"the {self.by} of {self.layer}"
        space = f" in the space {self.space}" if self.space else ""
        return f"the {'plain' if self.space is None else 'annotated'} edges of {self.layer}{space}"


@dataclass(frozen=True)
class Scheme:
    words: Selector
    #: None where they are supplied: one for each tree, or else by punctuation.
    sentences: Selector | None = None
    #: By role. A form with no source is the text.
    sources: dict[str, Source] = field(default_factory=dict)
    dependencies: Dependencies | None = None

    @property
    def has_relations_on_edges(self) -> bool:
        edges, source = self.dependencies, self.sources.get("relation")
        if edges is None or edges.space is None:
            return False
        return source is None or source.layer == edges.layer != self.words.layer

    @property
    def json(self) -> str:
        """As `graf:wordReading` holds it."""
        return json.dumps(vars(self), ensure_ascii=False)

    @classmethod
    def from_json(cls, written: str) -> "Scheme | None":
        def selector(layer: str, label: str | None, feature: list[str] | None) -> Selector:
            return Selector(layer, label, (feature[0], feature[1]) if feature else None)

        try:
            said = json.loads(written)
            scheme = cls(
                selector(*said["words"]),
                said["sentences"] and selector(*said["sentences"]),
                {role: Source(*source) for role, source in said["sources"].items()},
                said["dependencies"] and Dependencies(*said["dependencies"]),
            )
            hash((scheme.words, scheme.sentences, scheme.dependencies, *scheme.sources.values()))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            return None
        return scheme

    def described(self) -> dict[str, str]:
        parts: dict[str, object] = {"words": self.words, "sentences": self.sentences or "supplied"}
        parts["form"] = "the text"
        parts |= self.sources
        if self.dependencies:
            parts["heads"] = self.dependencies
        if self.has_relations_on_edges:
            parts.setdefault("relation", "their annotations")
        return {name: str(part) for name, part in parts.items()}

    def __str__(self) -> str:
        said = ", ".join(f"{name} from {part}" for name, part in self.described().items())
        return said.replace("from supplied", "supplied") + (
            "" if self.dependencies else ", no heads"
        )
