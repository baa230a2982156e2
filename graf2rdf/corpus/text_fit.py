"""Notices a text that no longer fits its anchors, and says why and from where.

Tokens that repeat their text are the best witnesses. Where there are none, the witnesses are regions
that cut words apart. Some corpora do that on purpose, so a misfit counts only if another way of
counting, or one shift from some place on, makes it go away.
"""

import unicodedata
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Layer, Node, Region
from graf2rdf.model.offsets import UNITS, Ruler
from graf2rdf.model.spans import region_spans
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.printable import plural

_TOKEN_STRINGS = ("string", "word", "form")
#: How many witnesses in a row must agree on a shift, unless the text ends before.
_ROW = 12
_SHIFTS = sorted(range(-300, 301), key=abs)[1:]
#: So that a layer of morphemes, in which nothing fits, costs little.
_PLACES_TRIED = 40
_RESTORE = "Restore the text that was annotated, or correct the anchors from there on."


class _Witness(NamedTuple):
    start: int
    end: int
    #: The token's own string, if it has one.
    string: str | None = None


class _Cause(NamedTuple):
    first: _Witness
    explanation: str
    advice: str


def report_text_fit(document: Document, log: Log) -> None:
    if not (text := document.text):
        return
    has_fitting_strings = False
    for witnesses_in in (_tokens, _regions):
        for layer in () if has_fitting_strings else document.layers:
            witnesses, misfits = witnesses_in(layer, text)
            if misfits and (cause := _cause(document, text, sorted(witnesses), sorted(misfits))):
                _report(document, layer, cause, f"{len(misfits):,} of {len(witnesses):,}", log)
                return
            has_fitting_strings |= witnesses_in is _tokens and len(misfits) * 2 < len(witnesses)


def _report(document: Document, layer: Layer, cause: _Cause, share: str, log: Log) -> None:
    text, (start, end, string) = document.text or "", cause.first
    if string is None:
        misfit = f"{share} regions of {layer.name} cut words apart, first {text[start:end]!r:.40}"
    else:
        misfit = f"{share} tokens of {layer.name} do not match the text, first {string!r:.40}"
        misfit += f", which now covers {text[start:end]!r:.40}"
    message = f"{misfit} at character {start:,}; {cause.explanation}"
    line = text.count("\n", 0, start) + 1
    log.add("suspect-offsets", message, document.texts[0].path, line, advice=cause.advice)


def _tokens(layer: Layer, text: str) -> tuple[list[_Witness], list[_Witness]]:
    """The tokens that have a string, and those whose string is not their text."""
    annotations = layer.of(Annotation)
    sample = annotations[:: len(annotations) // 200 | 1]
    name = next((n for n in _TOKEN_STRINGS if any(n in a.features for a in sample)), None)
    tokens = []
    for a in annotations if name else ():
        if (string := a.features.get(name or "")) and type(node := a.target) is Node:
            if len(regions := node.regions) == 1 and type(region := regions[0]) is Region:
                tokens.append((region.start, region.end, string))
            elif spans := region_spans(node):
                tokens.append((min(spans)[0], max(spans)[1], string))
    if all(text[start:end] == string for start, end, string in tokens):
        return tokens, []  # type: ignore[return-value]  # only their number is looked at
    placed = [_Witness(a, b, string) for a, b, string in tokens if a is not None and b is not None]
    return placed, [token for token in placed if not _fits(text, *token)]


def _regions(layer: Layer, text: str) -> tuple[list[_Witness], list[_Witness]]:
    spans = {(r.start or 0, r.end or 0) for r in layer.of(Region)}
    regions = [_Witness(start, end) for start, end in spans if 0 <= start < end]
    return regions, [region for region in regions if not _fits(text, *region)]


def _fits(text: str, start: int, end: int, string: str | None) -> bool:
    if not 0 <= start < end <= len(text):
        return False
    if string is not None:
        return text[start:end] == string
    has_blank_edge = text[start].isspace() or text[end - 1].isspace()
    return not (has_blank_edge or _is_inside_word(text, start) or _is_inside_word(text, end))


def _is_inside_word(text: str, at: int) -> bool:
    pair = text[at - 1 : at + 1] if at else ""
    # Scripts that have no spaces have no word boundaries to go by.
    return len(pair) == 2 and pair.isalnum() and unicodedata.east_asian_width(pair[0]) != "W"


def _cause(
    document: Document, text: str, witnesses: list[_Witness], misfits: list[_Witness]
) -> _Cause | None:
    fewest = 1 if misfits[0].string else 2
    best, left = None, len(misfits) / (2 if misfits[0].string else 5)
    for explanation, advice, fits in _other_countings(document, text):
        count = sum(not fits(witness) for witness in witnesses)
        if count < left and len(misfits) - count >= fewest:
            best, left = _Cause(next(filter(fits, misfits)), explanation, advice), count
    return best or _shift(text, witnesses, misfits)


def _other_countings(
    document: Document, text: str
) -> Iterator[tuple[str, str, Callable[[_Witness], bool]]]:
    """Each with what it would mean, the remedy, and whether a witness fits under it."""
    used = Ruler.of(document)
    for unit, meaning in UNITS.items():
        ruler = Ruler(document.texts[0], unit)
        if unit != document.offsets and not (ruler.is_identity and used.is_identity):

            def fits(witness: _Witness, ruler: Ruler = ruler) -> bool:
                start, end = (ruler.to_code_points(used.from_code_points(x)) for x in witness[:2])
                return start is not None and end is not None and _fits(text, start, end, witness[2])

            yield (
                f"they fit with --offsets {unit}, so {meaning}",
                f"Read the XML with --offsets {unit}.",
                fits,
            )
    for form in () if text.isascii() else ("NFC", "NFD"):
        if (other := unicodedata.normalize(form, text)) != text:
            explanation = f"they fit the text in {form}, so its accents have been recomposed"
            yield explanation, f"Save the text in {form}.", partial(_fits_in, other)


def _fits_in(text: str, witness: _Witness) -> bool:
    return _fits(text, *witness)


def _shift(text: str, witnesses: list[_Witness], misfits: list[_Witness]) -> _Cause | None:
    """The first place from which a row of witnesses fits again when all are moved alike."""
    wrong, tried = set(misfits), 0
    for at in (at for at, witness in enumerate(witnesses) if witness in wrong):
        row, first = witnesses[at : at + _ROW], witnesses[at]
        count = sum(witness in wrong for witness in row)
        if count * 2 < len(row) or count < (1 if first.string else 4):
            continue
        for shift in _shifts(text, first):
            if all(_fits(text, start + shift, end + shift, string) for start, end, string in row):
                change = f"{plural(abs(shift), 'character')} {'more' if shift > 0 else 'fewer'}"
                start = _start_of_drift(witnesses, wrong, at)
                return _Cause(
                    start, f"the text seems to have been edited, and has {change} there", _RESTORE
                )
        if (tried := tried + 1) == _PLACES_TRIED:
            break
    return _another_text(text, misfits, len(witnesses))


def _shifts(text: str, witness: _Witness) -> Iterator[int]:
    yield from _SHIFTS
    at = -1
    for _ in range(1000 if witness.string else 0):  # a whole passage may have come or gone
        if (at := text.find(witness.string or "", at + 1)) < 0:
            return
        yield at - witness.start


def _start_of_drift(witnesses: list[_Witness], wrong: set[_Witness], at: int) -> _Witness:
    """The tokens that were edited themselves fit nowhere, and stand just before those that moved."""
    while at and witnesses[at - 1] in wrong:
        at -= 1
    return witnesses[at]


def _another_text(text: str, misfits: list[_Witness], total: int) -> _Cause | None:
    """Strings may be transcriptions, but their regions would then still be whole words."""
    cutting = [w for w in misfits if w.string and len(w.string) == w.end - w.start]
    cutting = [w for w in cutting if not _fits(text, w.start, w.end, None)]
    if len(cutting) < max(3, total / 3):
        return None
    return _Cause(misfits[0], "it seems to be another text, or much edited", _RESTORE)
