"""Prepares the linking of a corpus: a sample of its documents tells which tagsets are usual."""

from __future__ import annotations

from collections import Counter, defaultdict
from pathlib import Path

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.linking.choosing import usual_tagsets
from graf2rdf.linking.linker import Linker
from graf2rdf.linking.settings import Settings, read_settings
from graf2rdf.linking.values import Values, alike_in, counted
from graf2rdf.running.run import Run
from graf2rdf.running.sampling import on_sample
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import Options


def wants_links(options: Options) -> bool:
    return any(map(options.get, ("link", "olia_models", "link_config")))


def link_settings(options: Options) -> Settings:
    config = options["link_config"]
    return read_settings(list(map(Path, options["olia_models"])), Path(config) if config else None)


def linker_for(corpus: Corpus, options: Options, run: Run) -> Linker | None:
    return make_linker(corpus, link_settings(options), run) if wants_links(options) else None


def make_linker(corpus: Corpus, settings: Settings, run: Run) -> Linker:
    if len(corpus.documents) < 2:  # no other document can settle a doubt
        return Linker(settings, {})
    by_layer: dict[str, Values] = defaultdict(lambda: defaultdict(Counter))
    for layers in on_sample(_count_values, corpus, run):
        for name, values in layers:
            for feature, counts in values.items():
                by_layer[name][feature].update(counts)
    return Linker(settings, usual_tagsets(by_layer, settings))


def _count_values(source: DocumentSource, position: int, log: Log) -> list[tuple[str, Values]]:
    return [(layer.name, counted(alike_in(layer))) for layer in source.load(log).layers]
