"""`tagsets`: the tagsets that can be linked, and how well they cover a corpus."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from graf2rdf.corpus.linking import LinkOptions, choose_tagsets, count_values
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log
from graf2rdf.linking.choosing import Choice, summed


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


def tagsets(
    source: Input | None = None,
    *,
    olia_models: Sequence[PathLike] = (),
    link_config: PathLike | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> TagsetsResult:
    """List the tagsets. With a corpus, tell what `link=True` would choose, and what it would miss."""
    run, settings = (
        Run(jobs, progress=progress),
        LinkOptions(True, olia_models, link_config).settings(),
    )
    known = [
        TagsetInfo(t.name, t.description, Counter(tag.source for tag in {e.tag for e in t.entries}))
        for t in settings.tagsets.values()
    ]
    if source is None:
        return TagsetsResult(known, [], run.log)
    with open_corpus(
        source, InputOptions(None, root, offsets, text_encoding, schema_path, text_member), run.log
    ) as corpus:
        run.admit(corpus)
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
