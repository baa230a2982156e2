"""Chooses a tagset for each feature of a layer's file, from how well the values fit."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from graf2rdf.linking.settings import NONE, Settings
from graf2rdf.linking.tables import shipped_tagsets
from graf2rdf.linking.tagset import NamedTagset, Tagset
from graf2rdf.linking.values import EDGE_LABEL, LABEL, Values, is_nested

GOOD_FIT = 0.8
#: Below this a feature is plainly something else, such as a lemma.
POOR_FIT = 0.4
#: Two fits closer than this are a tie.
MARGIN = 0.02
FEWEST_TAGS = 3
#: Of the commonest values: to tell whether a feature is worth a closer look, and for that look.
_VALUES_GLANCED_AT, _VALUES_TRIED = 20, 500
#: In Universal Dependencies these hold tags of something else: the possessor, or a whole phrase.
_NOT_OF_THE_WORD = re.compile(r"[A-Z]\w*\[\w+\]|ExtPos")

FITS, CONFIGURED, TURNED_OFF = "fits", "configured", "turned off"
NO_FIT, POOR, AMBIGUOUS, TOO_FEW = "no fit", "poor", "ambiguous", "too few"

#: (layer, feature) -> the tagset that fits the corpus as a whole
Usual = dict[tuple[str, str], str]


class Choice(NamedTuple):
    layer: str
    feature: str
    verdict: str
    #: The one that is linked, or else the nearest, if any is near.
    tagset: str = ""
    #: The unrelated tagsets that fit as well.
    rivals: str = ""

    @property
    def is_linked(self) -> bool:
        return self.verdict in (FITS, CONFIGURED)


def usual_tagsets(by_layer: Mapping[str, Values], settings: Settings) -> Usual:
    choices = (c for layer, values in by_layer.items() for c in choose(layer, values, settings, {}))
    return {(c.layer, c.feature): c.tagset for c in sorted(choices) if c.verdict == FITS}


def choose(layer: str, values: Values, settings: Settings, usual: Usual) -> list[Choice]:
    """A choice for each feature. The usual tagset decides where the values leave a doubt."""
    choices, tagsets = [], settings.tagsets
    for feature, counts in values.items():
        name = settings.choices.get((layer, feature))
        if name is None and feature == EDGE_LABEL:
            name = settings.choices.get((layer, LABEL))
        if name is None:
            verdict = _by_fit(feature, counts, tagsets, usual.get((layer, feature)))
        else:
            verdict = (TURNED_OFF,) if name == NONE else (CONFIGURED, name)
        choices.append(Choice(layer, feature, *verdict))
    return choices


def _by_fit(
    feature: str, counts: Counter[str], tagsets: dict[str, Tagset], usual: str | None
) -> tuple[str, ...]:
    # These match by the feature's name, or are the user's, so `_shipped_fitting` cannot tell.
    others = [t for t in tagsets.values() if t.is_users or _is_named(feature, t)]
    is_open = not (is_nested(feature) or _NOT_OF_THE_WORD.fullmatch(feature))

    def matches(limit: int) -> tuple[dict[str, float], dict[str, int], int]:
        """For each tagset its share of the commonest values, and how many it has; and their number."""
        common = counts.most_common(limit)
        shares, found = dict.fromkeys(tagsets, 0), dict.fromkeys(tagsets, 0)
        for value, n in common:
            is_telling = is_open and not value.isdigit()  # not ranks, ids and counts
            names = set(_shipped_fitting(value) if is_telling else ())
            for t in others:
                names.discard(t.name)
                if (is_telling or _is_named(feature, t)) and t.tags(value, feature):
                    names.add(t.name)
            for name in names:
                shares[name] += n
                found[name] += 1
        total = sum(n for _, n in common)
        return {name: n / total for name, n in shares.items()}, found, len(common)

    if not (usual or max(matches(_VALUES_GLANCED_AT)[0].values()) >= POOR_FIT):
        return (NO_FIT,)
    fit, found, tried = matches(_VALUES_TRIED)
    top = max(fit.values())
    tied = [t for t in tagsets.values() if fit[t.name] > top - MARGIN]
    # A few strange values are holes in the usual tagset. More may be of one that we do not know.
    if (
        usual
        and fit[usual] > top - MARGIN
        and (fit[usual] >= GOOD_FIT or tried - found[usual] < FEWEST_TAGS)
    ):
        return FITS, usual
    if top < POOR_FIT:
        return (NO_FIT,)
    tied = [t for t in tied if t.is_users] or [t for t in tied if _is_named(feature, t)] or tied
    best = max(tied, key=lambda tagset: round(fit[tagset.name], 3))
    if _is_named(feature, best):  # name and value together leave no doubt
        return FITS, best.name
    if fit[best.name] < GOOD_FIT:
        return POOR, best.name
    if rivals := [t.name for t in tied if t.family != best.family]:
        return AMBIGUOUS, best.name, ", ".join(rivals)
    if found[best.name] < FEWEST_TAGS and not best.is_users:
        return TOO_FEW, best.name
    return FITS, best.name


def _is_named(feature: str, tagset: Tagset) -> bool:
    return isinstance(tagset, NamedTagset) and feature in tagset.features


@lru_cache(1 << 15)
def _shipped_fitting(value: str) -> tuple[str, ...]:
    """Every document asks about much the same values."""
    return tuple(name for name, tagset in shipped_tagsets().items() if tagset.tags(value))
