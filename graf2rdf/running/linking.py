"""Prepares the linking of a corpus: a sample of its documents tells which tagsets are usual."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from zlib import crc32

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.linking.choosing import usual_tagsets
from graf2rdf.linking.linker import Linker
from graf2rdf.linking.settings import Settings, read_settings
from graf2rdf.linking.values import Values, alike_in, counted
from graf2rdf.running.run import Run
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import Options

#: Of the corpus, to be read ahead for each kind of layer. A small corpus is read whole.
_SAMPLE_SHARE = 0.015
_SAMPLE_LEAST = 2 << 20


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
    # The sample is read again later, and only then do its diagnostics and failures count.
    quiet = replace(run, keep_going=True, progress=None, log=Log())
    by_layer: dict[str, Values] = defaultdict(lambda: defaultdict(Counter))
    for layers in quiet.each(_count_values, _sample(corpus.documents)):
        for name, values in layers:
            for feature, counts in values.items():
                by_layer[name][feature].update(counts)
    return Linker(settings, usual_tagsets(by_layer, settings))


def _count_values(source: DocumentSource, position: int, log: Log) -> list[tuple[str, Values]]:
    return [(layer.name, counted(alike_in(layer))) for layer in source.load(log).layers]


def _sample(documents: Sequence[DocumentSource]) -> list[DocumentSource]:
    """For each kind of layer, documents from all over the corpus, and always at least one."""
    sizes = {document.address: document.size for document in documents}
    budget = max(_SAMPLE_LEAST, sum(sizes.values()) * _SAMPLE_SHARE)
    by_kind: dict[str, list[DocumentSource]] = defaultdict(list)
    for document in sorted(documents, key=lambda d: crc32(d.address.encode())):
        for layer in document.layer_addresses:
            by_kind[layer.removeprefix(document.address)].append(document)
    taken: set[str] = set()
    for having in sorted(by_kind.values(), key=len):
        left = budget - sum(sizes[d.address] for d in having if d.address in taken)
        for document in having:
            if document.address not in taken and sizes[document.address] <= left:
                taken.add(document.address)
                left -= sizes[document.address]
        if taken.isdisjoint(d.address for d in having):
            taken.add(min(having, key=lambda d: sizes[d.address]).address)
    return [document for document in documents if document.address in taken]
