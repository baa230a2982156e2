"""Tells what was linked and what was not, once every document has been seen."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple

from graf2rdf.linking import choosing
from graf2rdf.linking.choosing import Choice
from graf2rdf.linking.fits import Fit, Fits, percent
from graf2rdf.linking.linker import LinksInUse
from graf2rdf.linking.settings import Settings
from graf2rdf.linking.values import EDGE_LABEL, LABEL
from graf2rdf.support.diagnostics import Log

_REASONS = {
    choosing.FITS: "{share} of the values fit",
    choosing.CONFIGURED: "as configured; {share} of the values fit",
    choosing.TURNED_OFF: "as configured",
    choosing.NO_FIT: "no known tagset fits",
    choosing.POOR: "a poor fit: only {share} of the values fit {tagset}",
    choosing.AMBIGUOUS: "ambiguous: {tagset} and {rivals} fit alike",
    choosing.TOO_FEW: "too few different values to be sure of {tagset}",
}
#: A feature that is linked nowhere is mentioned if files with this share of its values came near.
#: In a few short files even words may look like tags.
_WORTH_MENTION = 0.1
_VALUES_SHOWN = 12


class Row(NamedTuple):
    choice: Choice
    fit: Fit
    #: All that have the feature, whatever was chosen for them.
    files: int

    @property
    def reason(self) -> str:
        share = percent(self.fit.matched, self.fit.values)
        return _REASONS[self.choice.verdict].format(share=share, **self.choice._asdict())

    @property
    def where(self) -> str:
        if self.fit.files == self.files:
            return ""
        such_as = "such as " if self.fit.files > 1 else ""
        return f" in {self.fit.files:,} of {self.files:,} files ({such_as}{self.fit.example})"


def worth_telling(fits: Fits) -> Iterator[Row]:
    """Every choice for each feature that is linked anywhere, or that came near to it."""
    for _, group in groupby(sorted(fits), key=lambda choice: choice[:2]):
        of_feature = {choice: fits[choice] for choice in group}
        near = sum(fit.values for c, fit in of_feature.items() if c.verdict != choosing.NO_FIT)
        values = sum(fit.values for fit in of_feature.values())
        if near >= values * _WORTH_MENTION or any(choice.is_linked for choice in of_feature):
            files = sum(fit.files for fit in of_feature.values())
            yield from (Row(choice, fit, files) for choice, fit in of_feature.items())


def report_links(links_in_use: LinksInUse, log: Log) -> None:
    rows = list(worth_telling(links_in_use.fits))
    # A word has many morphological features. Those of which the same is said share a note.
    features: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for row in rows:
        choice = row.choice
        code = "tagset-chosen" if choice.is_linked else "tagset-not-chosen"
        what = f"linked as {choice.tagset}" if choice.is_linked else "not linked"
        features[code, choice.layer, f"{what}{row.where}: {row.reason}"].append(choice.feature)
    for (code, layer, said), names in features.items():
        log.add(code, f"{layer} {', '.join(names)} {'are' if names[1:] else 'is'} {said}")
    if not rows:
        log.add("tagset-not-chosen", "no layer has values that fit a known tagset")
    for (layer, feature), found in groupby(sorted(links_in_use.unmatched), key=lambda row: row[:2]):
        values = [repr(value) for _, _, value in found]
        shown, left = ", ".join(values[:_VALUES_SHOWN]), len(values) - _VALUES_SHOWN
        more = f" and {left:,} more" if left > 0 else ""
        log.add("unmatched-values", f"{layer} {feature} has no tag for {shown}{more}")


def report_idle_settings(settings: Settings, layers: Collection[str], fits: Fits, log: Log) -> None:
    """Warn of what a link-config names and the corpus lacks."""
    present = {(choice.layer, choice.feature) for choice in fits}
    present |= {(layer, LABEL) for layer, feature in present if feature == EDGE_LABEL}
    for layer in sorted({layer for layer, _ in settings.choices if layer not in layers}):
        message = f"a tagset is configured for {layer!r}, but no layer has that name"
        log.add("no-such-layer", message)
    for layer, feature in sorted(settings.choices.keys() - present):
        if layer in layers:
            message = f"a tagset is configured for {feature!r}, but {layer} has no such feature"
            log.add("no-such-feature", message)
    # The category of `partOfSpeech` is that of any feature with such tags, whatever its name.
    for feature in sorted(settings.datcats.keys() - {f for _, f in present} - {"partOfSpeech"}):
        message = f"a data category is configured for {feature!r}, but no layer has such a feature"
        log.add("no-such-feature", message)
