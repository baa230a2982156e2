"""Chooses a tagset for each layer and feature, from how well the values fit."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from graf2rdf.linking.settings import NONE, Settings
from graf2rdf.linking.tagset import Tagset
from graf2rdf.model.document import Document
from graf2rdf.model.features import simple_values
from graf2rdf.model.graph import Annotation

#: Stands for an annotation's label where a feature's name is expected.
LABEL = "@label"
GOOD_FIT = 0.8
#: Below this a feature is plainly something else, such as a lemma, and is not mentioned.
POOR_FIT = 0.4
#: Two fits closer than this are a tie.
MARGIN = 0.02
FEWEST_TAGS = 3
_VALUES_TRIED = 500

#: (layer, feature) -> how often it has each value
Values = dict[tuple[str, str], Counter[str]]


@dataclass(frozen=True)
class Choice:
    layer: str
    feature: str
    tagset: Tagset | None
    reason: str


def values_in(document: Document) -> Values:
    values: Values = defaultdict(Counter)
    for layer in document.layers:
        annotations = layer.of(Annotation)
        values[layer.name, LABEL].update([a.label for a in annotations if a.label is not None])
        pairs = Counter(pair for a in annotations for pair in simple_values(a).items())
        for (feature, value), count in pairs.items():
            values[layer.name, feature][value] += count
    return dict(values)


def summed(counted: Iterable[Values]) -> Values:
    total: Values = defaultdict(Counter)
    for values in counted:
        for key, counts in values.items():
            total[key].update(counts)
    return dict(total)


def choose(values: Values, settings: Settings) -> list[Choice]:
    """A choice for each feature that has one, or that came near to having one."""
    choices = [
        Choice(*key, None if name == NONE else settings.tagsets[name], "as configured")
        for key, name in settings.choices.items()
    ]
    for key in values.keys() - settings.choices.keys():
        if choice := _by_fit(key, values[key], list(settings.tagsets.values())):
            choices.append(choice)
    return sorted(choices, key=lambda choice: (choice.layer, choice.feature))


def _by_fit(key: tuple[str, str], counts: Counter[str], tagsets: Sequence[Tagset]) -> Choice | None:
    common = sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))[:_VALUES_TRIED]
    total = sum(count for _, count in common)
    telling = [
        (value, count) for value, count in common if not value.isdigit()
    ]  # ranks, ids, counts
    matched = {t.name: [count for value, count in telling if t.tags(value)] for t in tagsets}
    fit = {name: sum(found) / (total or 1) for name, found in matched.items()}
    best = max(tagsets, key=lambda tagset: fit[tagset.name])
    tied = [t for t in tagsets if fit[t.name] > fit[best.name] - MARGIN]
    tied = [t for t in tied if t.is_users] or tied
    best = max(tied, key=lambda tagset: round(fit[tagset.name], 3))
    share = f"{fit[best.name]:.1%} of the values fit"
    if fit[best.name] < POOR_FIT:
        return None
    if fit[best.name] < GOOD_FIT:
        return Choice(*key, None, f"a poor fit: only {share} {best.name}")
    if rivals := [t.name for t in tied if t.family != best.family]:
        return Choice(*key, None, f"ambiguous: {best.name} and {', '.join(rivals)} fit alike")
    if len(matched[best.name]) < FEWEST_TAGS and not best.is_users:
        return Choice(*key, None, f"too few different values to be sure of {best.name}")
    return Choice(*key, best, share)
