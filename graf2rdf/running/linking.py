"""Prepares the linking of a corpus: the tagsets are chosen once, from a sample of its documents."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from zlib import crc32

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.corpus.doubts import report_doubts
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.linking.choosing import Choice, Values, choose, summed, values_in
from graf2rdf.linking.linker import Linker, LinksInUse
from graf2rdf.linking.settings import Settings, read_settings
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
    if not wants_links(options):
        return None
    settings = link_settings(options)
    choices = choose_tagsets(corpus, settings, run)
    for choice in choices:
        subject = f"{choice.layer} {choice.feature}"
        if choice.tagset:
            run.log.add(
                "tagset-chosen", f"{subject} is linked as {choice.tagset.name}: {choice.reason}"
            )
        else:
            run.log.add("tagset-not-chosen", f"{subject} is not linked: {choice.reason}")
    if not choices:
        run.log.add("tagset-not-chosen", "no layer has values that fit a known tagset")
    return Linker.of(choices, settings.datcats)


def choose_tagsets(corpus: Corpus, settings: Settings, run: Run) -> list[Choice]:
    # The sample is read again later, and only then do its diagnostics and failures count.
    quiet = replace(run, keep_going=True, progress=None, log=Log())
    return choose(summed(quiet.each(count_values, _sample(corpus.documents))), settings)


def count_values(source: DocumentSource, position: int, log: Log) -> Values:
    document = source.load(log)
    report_doubts(document, log)
    return values_in(document)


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


def report_idle_choices(linker: Linker, layers: Counter[str], log: Log) -> None:
    for layer in sorted(linker.tagsets.keys() - layers.keys()):
        log.add(
            "no-such-layer", f"a tagset is configured for {layer!r}, but no layer has that name"
        )


def report_unmatched(links_in_use: LinksInUse, log: Log) -> None:
    for (layer, feature), rows in groupby(sorted(links_in_use.unmatched), key=lambda row: row[:2]):
        values = [repr(value) for _, _, value in rows]
        more = f" and {len(values) - 12:,} more" if len(values) > 12 else ""
        log.add(
            "unmatched-values", f"{layer} {feature} has no tag for {', '.join(values[:12])}{more}"
        )
