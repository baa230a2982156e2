"""Where the words of a text begin and end."""

import unicodedata
from functools import cache

#: Scripts with no spaces between words, beside those of East Asia.
_UNSPACED = ("THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN")


def is_whole_words(text: str, start: int, end: int) -> bool:
    if not 0 <= start < end <= len(text):
        return False
    return not (
        has_blank_edge(text, start, end) or is_inside_word(text, start) or is_inside_word(text, end)
    )


def has_blank_edge(text: str, start: int, end: int) -> bool:
    return text[start : start + 1].isspace() or text[end - 1 : end].isspace()


def is_inside_word(text: str, at: int) -> bool:
    return 0 < at < len(text) and _is_of_word(text[at - 1]) and _is_of_word(text[at])


@cache
def _is_of_word(character: str) -> bool:
    """Scripts that are written without spaces have no word boundaries to go by."""
    script = unicodedata.name(character, "").partition(" ")[0]
    is_spaced = unicodedata.east_asian_width(character) != "W" and script not in _UNSPACED
    return is_spaced and unicodedata.category(character)[0] in "LMN"
