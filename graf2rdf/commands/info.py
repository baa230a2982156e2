"""`info`: what a corpus holds."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from typing import Unpack

from graf2rdf.commands.options import KeepGoing, Opening
from graf2rdf.formats.sources import UnitSource
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Edge, Layer, Node, Region
from graf2rdf.model.labels import label_counts
from graf2rdf.model.metadata import title_of
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.running.words import reading_for
from graf2rdf.support.arguments import Input
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import with_options
from graf2rdf.words.config import WordOptions


@dataclass
class LayerInfo:
    """The sums over all layers of one name."""

    files: int = 0
    regions: int = 0
    nodes: int = 0
    edges: int = 0
    annotations: int = 0
    labels: Counter[str] = field(default_factory=Counter)
    #: By name, those of nested structures too.
    features: Counter[str] = field(default_factory=Counter)

    def _add(self, other: "LayerInfo") -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)


@dataclass(frozen=True)
class InfoResult:
    #: The name of the format that was read.
    format: str
    title: str | None
    documents: int
    groups: list[str]
    layers: dict[str, LayerInfo]
    total: LayerInfo
    log: Log
    #: The reading: what gives `words`, `sentences`, `form`, `lemma`, `pos`, `relation` and `heads`.
    words: dict[str, str] = field(default_factory=dict)


class InfoOptions(WordOptions, Opening, KeepGoing):
    pass


@with_options
def info(source: Input, **options: Unpack[InfoOptions]) -> InfoResult:
    """Count a corpus's documents, and the items, labels and features of its layers."""
    run = Run.of(options)
    layers: dict[str, LayerInfo] = {}
    total, tally = LayerInfo(), Tally()
    with run.open(source, options) as corpus:
        scheme = reading_for(corpus, options, run, notes := Log()).scheme
        notes.forget("words-read")
        run.log.merge(notes)
        preparation = Preparation.of(corpus, {}, run)
        for of_unit, counted in run.each(partial(_count_unit, preparation), corpus.units):
            tally.add(of_unit)
            for name, layer in counted:
                layers.setdefault(name, LayerInfo())._add(layer)
                total._add(layer)
    if tally.documents:
        preparation.check_result(tally, run.log)
    title, layers = title_of(corpus.header), dict(sorted(layers.items()))
    words, format = scheme.described() if scheme else {}, corpus.format.name
    return InfoResult(format, title, tally.documents, corpus.groups, layers, total, run.log, words)


def _count_unit(
    preparation: Preparation, source: UnitSource, position: int, log: Log
) -> tuple[Tally, list[tuple[str, LayerInfo]]]:
    unit = preparation.load(source, log)
    layers = unit.layers if isinstance(unit, Document) else []
    return Tally.of(unit), [(layer.name, _count(layer)) for layer in layers]


def _count(layer: Layer) -> LayerInfo:
    annotations = layer.of(Annotation)
    features = Counter([name for annotation in annotations for name in annotation.features])
    features.update(
        f.get("name") or "" for a in annotations if a.extra for f in a.extra.find_all("f")
    )
    regions, nodes, edges = (len(layer.of(kind)) for kind in (Region, Node, Edge))
    return LayerInfo(1, regions, nodes, edges, len(annotations), label_counts(layer), features)
