"""`tagsets`: the tagsets that can be linked, and how well they cover a corpus."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import partial
from typing import Unpack

from graf2rdf.commands.options import Opening, Tagsets
from graf2rdf.corpus.doubts import report_doubts
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.linking.choosing import Choice
from graf2rdf.linking.fits import Fits, add_fits
from graf2rdf.linking.linker import Linker
from graf2rdf.linking.reporting import report_idle_settings, worth_telling
from graf2rdf.running.linking import link_settings, make_linker
from graf2rdf.running.run import Run
from graf2rdf.support.arguments import Input
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import with_options

Unmatched = dict[Choice, Counter[str]]


@dataclass(frozen=True)
class TagsetInfo:
    name: str
    description: str
    #: How many tags it has from each source.
    sources: Counter[str]


@dataclass(frozen=True)
class Coverage:
    """Of the files of a layer for which the same was chosen."""

    layer: str
    #: `@label` stands for the label of a node's annotation, and `@edge` for that of an edge's.
    feature: str
    tagset: str | None
    reason: str
    values: int
    #: How often each value occurs that gets no tag.
    unmatched: Counter[str]

    @property
    def share(self) -> float:
        return 1 - self.unmatched.total() / self.values if self.values else 0


@dataclass(frozen=True)
class TagsetsResult:
    tagsets: list[TagsetInfo]
    #: Empty if no corpus was given.
    coverage: list[Coverage]
    log: Log


class TagsetsOptions(Tagsets, Opening):
    pass


@with_options
def tagsets(source: Input | None = None, **options: Unpack[TagsetsOptions]) -> TagsetsResult:
    """List the tagsets. With a corpus, tell what `link=True` would choose, and what it would miss."""
    run, settings = Run.of(options), link_settings(options)
    known = [
        TagsetInfo(t.name, t.description, Counter(tag.source for tag in {e.tag for e in t.entries}))
        for t in settings.tagsets.values()
    ]
    if source is None:
        return TagsetsResult(known, [], run.log)
    fits: Fits = {}
    unmatched: Unmatched = defaultdict(Counter)
    layers: set[str] = set()
    with run.open(source, options) as corpus:
        task = partial(_survey, make_linker(corpus, settings, run))
        for its_layers, its_fits, its_unmatched in run.each(task, corpus.documents):
            layers |= its_layers
            add_fits(fits, its_fits)
            for choice, counts in its_unmatched.items():
                unmatched[choice].update(counts)
    if not run.log.errors:
        report_idle_settings(settings, layers, fits, run.log)
    coverage = [
        Coverage(
            row.choice.layer,
            row.choice.feature,
            row.choice.tagset if row.choice.is_linked else None,
            row.reason + row.where,
            row.fit.values,
            unmatched[row.choice],
        )
        for row in worth_telling(fits)
    ]
    return TagsetsResult(known, coverage, run.log)


def _survey(
    linker: Linker, source: DocumentSource, position: int, log: Log
) -> tuple[set[str], Fits, Unmatched]:
    document = source.load(log)
    report_doubts(document, log)
    unmatched: Unmatched = defaultdict(Counter)
    for survey in map(linker.survey, document.layers):
        for choice in survey.fits:
            feature, tagset = choice.feature, survey.tagsets.get(choice.feature)
            counts = survey.values[feature].items()
            unmatched[choice].update(
                {v: n for v, n in counts if not (tagset and tagset.tags(v, feature))}
            )
    return {layer.name for layer in document.layers}, linker.fits_in(document), unmatched
