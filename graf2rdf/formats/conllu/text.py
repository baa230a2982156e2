"""The text of a sentence, and where each word stands in it."""

import re
from itertools import pairwise

from graf2rdf.formats.conllu.names import EMPTY, NO_VALUE, WORD
from graf2rdf.formats.conllu.rows import FORM, MISC, Row

_SPACE = re.compile(r"\s*")
_SPACES_AFTER = re.compile(r"(?:^|\|)SpacesAfter=([^|]+)")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|(.))")


def tokens_of(rows: list[Row]) -> list[Row]:
    """The rows that the text shows."""
    inside = {word for row in rows for word in row.words}
    return [row for row in rows if row.words or (row.label == WORD and row not in inside)]


def find_tokens(tokens: list[Row], text: str) -> Row | None:
    """Place them in the text, whatever its white space. Returns the first that is not there."""
    at = 0
    for token in tokens:
        form = token.cells[FORM]
        if text.startswith(" ", at):
            at += 1
        if text.startswith(form, at):
            token.start = at
            at += len(form)
        else:
            token.start = at = _after_space(text, at)
            for character in "".join(form.split()):
                if not text.startswith(character, at := _after_space(text, at)):
                    return token
                at += 1
        token.end = at
    return None


def _after_space(text: str, at: int) -> int:
    return _SPACE.match(text, at).end()  # type: ignore[union-attr]


def lay_out(tokens: list[Row]) -> str:
    """A text from the forms and their spacing."""
    pieces, length = list[str](), 0
    for token in tokens:
        token.start, token.end = length, length + len(token.cells[FORM])
        pieces += token.cells[FORM], _gap(token.cells[MISC])
        length = token.end + len(pieces[-1])
    return "".join(pieces[:-1])


def _gap(misc: str) -> str:
    if misc != NO_VALUE and (found := _SPACES_AFTER.search(misc)):
        return _ESCAPE.sub(_unescaped, found[1])
    return "" if "SpaceAfter=No" in misc.split("|") else " "


def _unescaped(escape: re.Match[str]) -> str:
    """A sentence is one line, so line ends become spaces, as they do in `# text`."""
    character = chr(int(escape[1], 16)) if escape[1] else " "
    return character if character.isspace() and character >= " " else " "


def place_others(rows: list[Row], tokens: list[Row], length: int) -> None:
    """Words divide their token if their forms make it up, or else share it. Others have no width."""
    placed = set(tokens)
    for token in tokens:
        if token.words:
            placed.update(token.words)
            forms, at = [word.cells[FORM] for word in token.words], token.start
            divides = "".join(forms) == token.cells[FORM] and len("".join(forms)) == token.end - at
            for word, form in zip(token.words, forms, strict=True):
                word.start, word.end = (at, at := at + len(form)) if divides else (at, token.end)
    if len(placed) < len(rows):
        # The starts must never fall, since they give the order on the way back.
        following = length
        for row in reversed(rows):
            if row not in placed:
                row.start = row.end = following
            following = row.start
        for before, row in pairwise(rows):
            if row.label == EMPTY:
                row.start = row.end = min(before.end, row.start)
