"""Notices a text that no longer fits its anchors, and says why and from where.

Tokens that repeat their text are the best witnesses. Where there are none, the witnesses are regions
that cut words apart. Some corpora do that on purpose, so a misfit counts only if another way of
counting, or one shift from some place on, makes it go away.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice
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
    by_strings = {layer: _tokens(layer, text) for layer in document.layers}
    trials = list(by_strings.items())
    if not any(len(misfits) * 2 < len(tokens) for tokens, misfits in by_strings.values()):
        trials += [(layer, _regions(layer, text)) for layer in document.layers]
    for layer, (witnesses, misfits) in trials:
        if misfits and (cause := _cause(document, text, sorted(witnesses), sorted(misfits))):
            _report(document, layer, cause, f"{len(misfits):,} of {len(witnesses):,}", log)
            return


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
    if name is None:
        return [], []
    # A drift of a whole row cannot slip through this sieve, nor can one at the end.
    some = _with_strings([*annotations[:: _ROW // 2], *annotations[-_ROW:]], name)
    if some and all(text[start:end] == string for start, end, string in some):
        return [_Witness(*some[0])], []
    tokens = list(map(_Witness._make, _with_strings(annotations, name)))
    return tokens, [token for token in tokens if text[token.start : token.end] != token.string]


def _with_strings(annotations: Iterable[Annotation], name: str) -> list[tuple[int, int, str]]:
    tokens = []
    for a in annotations:
        string, node = a.features.get(name), a.target
        if string and type(node) is Node and (spans := region_spans(node)):
            start, end = spans[0] if len(spans) == 1 else (min(spans)[0], max(spans)[1])
            tokens.append((start, end, string))
    return tokens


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
    return 0 < at < len(text) and _is_of_word(text[at - 1]) and _is_of_word(text[at])


@cache
def _is_of_word(character: str) -> bool:
    """Scripts that are written without spaces have no word boundaries to go by."""
    is_spaced = unicodedata.east_asian_width(character) != "W"
    return is_spaced and unicodedata.category(character)[0] in "LMN"


def _cause(
    document: Document, text: str, witnesses: list[_Witness], misfits: list[_Witness]
) -> _Cause | None:
    fewest, wrong = 1 if misfits[0].string else 2, set(misfits)
    starts = (at for at, witness in enumerate(witnesses) if witness in wrong)
    rows = [at for at in starts if _is_mostly(witnesses[at : at + _ROW], wrong, fewest)]
    if not rows:
        return None
    best, left = None, len(misfits) / (2 if misfits[0].string else 5)
    for explanation, advice, fits in _other_countings(document, text):
        if not any(map(fits, misfits[:: len(misfits) // 20 + 1])):
            continue
        count = sum(not fits(witness) for witness in witnesses)
        if count < left and len(misfits) - count >= fewest:
            best, left = _Cause(next(filter(fits, misfits)), explanation, advice), count
    return (
        best or _shift(text, witnesses, wrong, rows) or _another_text(text, misfits, len(witnesses))
    )


def _is_mostly(row: list[_Witness], wrong: set[_Witness], fewest: int) -> bool:
    return sum(witness in wrong for witness in row) >= max(fewest, len(row) / 2)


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


def _shift(
    text: str, witnesses: list[_Witness], wrong: set[_Witness], rows: list[int]
) -> _Cause | None:
    """The first place from which a row of witnesses fits again when all are moved alike."""
    for at in [*rows[:_PLACES_TRIED], *rows[-_ROW:]]:
        row, first = witnesses[at : at + _ROW], witnesses[at]
        if not (first.string or _is_mostly(row, wrong, 4)):
            continue  # any three words fit somewhere by chance
        for shift in _shifts(text, first):
            if all(_fits(text, start + shift, end + shift, string) for start, end, string in row):
                change = f"{plural(abs(shift), 'character')} {'more' if shift > 0 else 'fewer'}"
                explanation = f"the text seems to have been edited, and has {change} there"
                return _Cause(_start_of_drift(witnesses, wrong, at), explanation, _RESTORE)
    return None


def _shifts(text: str, witness: _Witness) -> Iterator[int]:
    yield from _SHIFTS
    if witness.string:  # a whole passage may have come or gone
        places = (found.start() for found in re.finditer(re.escape(witness.string), text))
        yield from (at - witness.start for at in islice(places, 1000))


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
