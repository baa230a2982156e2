"""`info`: what a corpus holds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from graf2rdf.corpus.corpus import UnitSource
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log
from graf2rdf.model.document import Document
from graf2rdf.model.element import ID
from graf2rdf.model.graph import Annotation, Edge, Layer, Node, Region
from graf2rdf.model.labels import label_counts
from graf2rdf.model.metadata import title_of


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

    def _add(self, other: LayerInfo) -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)


@dataclass(frozen=True)
class InfoResult:
    #: `graf` or `rdf`
    format: str
    title: str | None
    documents: int
    groups: list[str]
    layers: dict[str, LayerInfo]
    total: LayerInfo
    log: Log


def info(
    source: Input,
    *,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    keep_going: bool = False,
    progress: Progress | None = None,
) -> InfoResult:
    """Count a corpus's documents, and the items, labels and features of its layers."""
    run = Run(jobs, keep_going, progress)
    layers: dict[str, LayerInfo] = {}
    total, documents = LayerInfo(), 0
    with open_corpus(
        source, InputOptions(None, root, offsets, text_encoding, schema_path, text_member), run.log
    ) as corpus:
        run.admit(corpus)
        for counted in run.each(_count_unit, corpus.units):
            documents += counted is not None
            for name, layer in counted or ():
                layers.setdefault(name, LayerInfo())._add(layer)
                total._add(layer)
    title = title_of(corpus.header)
    groups = [g.get(ID) or "" for r in corpus.resources for g in r.declarations.all("group")]
    return InfoResult(
        corpus.format, title, documents, groups, dict(sorted(layers.items())), total, run.log
    )


def _count_unit(source: UnitSource, position: int, log: Log) -> list[tuple[str, LayerInfo]] | None:
    unit = Preparation().load(source, log)
    return (
        [(layer.name, _count(layer)) for layer in unit.layers]
        if isinstance(unit, Document)
        else None
    )


def _count(layer: Layer) -> LayerInfo:
    annotations = layer.of(Annotation)
    features = Counter([name for annotation in annotations for name in annotation.features])
    features.update(
        f.get("name") or "" for a in annotations if a.rest for f in a.rest.find_all("f")
    )
    regions, nodes, edges = (len(layer.of(kind)) for kind in (Region, Node, Edge))
    return LayerInfo(1, regions, nodes, edges, len(annotations), label_counts(layer), features)
