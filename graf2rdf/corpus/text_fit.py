"""Notices a text that no longer fits its anchors."""

from collections import Counter

from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Node
from graf2rdf.model.offsets import UNITS, Ruler
from graf2rdf.model.spans import region_spans
from graf2rdf.support.diagnostics import Log

_TOKEN_STRINGS = ("string", "word", "form")
_TOKENS_TRIED = 400


def report_text_fit(document: Document, log: Log) -> None:
    """Try a sample of tokens that repeat their text against each way of counting."""
    text = document.text
    if not text or (text.isascii() and "\r" not in text and not document.texts[0].byte_order_mark):
        return
    tokens = _token_sample(document)
    if all(text[start:end] == string for start, end, string in tokens):
        return
    used = Ruler.of(document)
    written = [(used.from_code_points(a), used.from_code_points(b), s) for a, b, s in tokens]
    fits: Counter[str] = Counter()
    for unit in sorted(UNITS, key=lambda unit: unit != document.offsets):
        ruler = Ruler(document.texts[0], unit)
        spans = ((ruler.span([str(a), str(b)]), string) for a, b, string in written)
        fits[f"with --offsets {unit}"] = sum(
            bool(s) and text[slice(*s or ())] == w for s, w in spans
        )
    altered = {
        "if CRLF counted as one (were the line ends changed?)": text.replace("\r\n", "\n"),
        "if the byte-order mark counted as a character": "\ufeff" + text,
    }
    for how, other in altered.items():
        fits[how] = sum(other[start:end] == string for start, end, string in tokens)
    (best, most), now = fits.most_common(1)[0], fits[f"with --offsets {document.offsets}"]
    if most > now + (len(tokens) - now) / 2:
        message = f"{now} of {len(tokens)} sampled tokens match the text; {most} would {best}"
        log.add("suspect-offsets", message, document.texts[0].path)


def _token_sample(document: Document) -> list[tuple[int, int, str]]:
    sample = []
    for layer in document.layers:
        step = len(layer.items) // _TOKENS_TRIED | 1
        for item in layer.items[::step]:
            if type(item) is Annotation and type(item.target) is Node:
                string = next(filter(None, map(item.features.get, _TOKEN_STRINGS)), None)
                if string and (spans := region_spans(item.target)):
                    sample.append((min(spans)[0], max(spans)[1], string))
    return sample
