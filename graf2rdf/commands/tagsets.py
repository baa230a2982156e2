"""`tagsets`: the tagsets that can be linked, and how well they cover a corpus."""

from collections import Counter
from dataclasses import dataclass
from typing import Unpack

from graf2rdf.commands.options import Opening, Tagsets
from graf2rdf.linking.choosing import Choice, summed
from graf2rdf.running.linking import choose_tagsets, count_values, link_settings
from graf2rdf.running.run import Run
from graf2rdf.support.arguments import Input
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import with_options


@dataclass(frozen=True)
class TagsetInfo:
    name: str
    description: str
    #: How many tags it has from each source.
    sources: Counter[str]


@dataclass(frozen=True)
class Coverage:
    layer: str
    #: `@label` stands for the annotation's label.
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
    with run.open(source, options) as corpus:
        choices = choose_tagsets(corpus, settings, run)
        values = summed(run.each(count_values, corpus.documents))
    return TagsetsResult(
        known, [_coverage(c, values.get((c.layer, c.feature), Counter())) for c in choices], run.log
    )


def _coverage(choice: Choice, counts: Counter[str]) -> Coverage:
    tagset = choice.tagset
    unmatched = Counter(
        {value: n for value, n in counts.items() if not (tagset and tagset.tags(value))}
    )
    return Coverage(
        choice.layer,
        choice.feature,
        tagset.name if tagset else None,
        choice.reason,
        counts.total(),
        unmatched,
    )
