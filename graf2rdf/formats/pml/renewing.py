"""The text of a treebank is derived from its tokens, so it must follow an edit to one."""

from collections import Counter
from collections.abc import Mapping

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.text import TEXT_MEMBERS
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Node, Region
from graf2rdf.support.diagnostics import Log


def renew_text(document: Unit, log: Log) -> None:
    if not isinstance(document, Document) or (text := document.text) is None:
        return
    if not any(layer.declared(names.INSTANCE) for layer in document.layers):
        return
    member = text_member(document)
    words: dict[Region, str] = {}
    for region, features in _tokens(document):  # a token comes before its parts and its twins
        if member in features:
            words.setdefault(region, features[member])
    changed = [r for r, word in words.items() if text[r.start : r.end] != word]
    if not changed:
        return
    pieces, length, done = list[str](), 0, 0
    regions = [r for layer in document.layers for r in layer.of(Region) if r.start is not None]
    moved: dict[int, int] = {}
    for region in sorted(words, key=lambda region: region.start or 0):
        start, end = region.start or 0, region.end or 0
        pieces += text[done:start], words[region]
        moved[start] = length = length + len(pieces[-2])
        moved[end] = length = length + len(pieces[-1])
        done = max(done, end)
    old = text[changed[0].start : changed[0].end]
    message = f"the text follows its tokens, so {old!r:.40} is now {words[changed[0]]!r:.40}"
    advice = "To change a word, change its token's feature. An edit to the text has no effect."
    log.add("derived-stale", message, document.texts[0].path, count=len(changed), advice=advice)
    document.texts[0].content = "".join(pieces) + text[done:]
    for region in regions:
        region.start, region.end = (_moved(at or 0, moved) for at in (region.start, region.end))


def _moved(offset: int, moved: dict[int, int]) -> int:
    if offset in moved:
        return moved[offset]
    before = max((at for at in moved if at < offset), default=0)
    return offset - before + moved.get(before, 0)


def text_member(document: Document) -> str:
    """The member that the text was derived from: the one whose values fit it best."""
    text, tokens = document.text or "", _tokens(document)
    fits = Counter(
        name
        for region, features in tokens
        for name, value in features.items()
        if value == text[region.start : region.end]
    )
    usual = [name for name in TEXT_MEMBERS if any(name in features for _, features in tokens)]
    return max([*usual, *fits], key=fits.__getitem__, default="")


def _tokens(document: Document) -> list[tuple[Region, Mapping[str, str]]]:
    """Each region that was supplied for a token of its own layer, with that token's features."""
    tokens = []
    for layer in document.layers:
        own = {
            r
            for r in layer.of(Region)
            if (r.id or "").startswith(SUPPLIED_ID) and r.start is not None
        }
        for a in layer.of(Annotation):
            if isinstance(a.target, Node) and a.target.regions and a.target.regions[0] in own:
                tokens.append((a.target.regions[0], a.features))
    return tokens
