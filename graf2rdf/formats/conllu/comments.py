"""A sentence's comments, as features and back.

`# key = value` is the feature `key`, and other comments are the feature `comment`. The values of a
repeated key are joined by line feeds. Where order or spacing is not the usual one, a layout lists what
stands before each value, behind the number of word lines above it if there are any.
"""

import re
from collections.abc import Collection, Mapping

from graf2rdf.formats.conllu.names import GLOBAL_COLUMNS, GLOBAL_ENTITY
from graf2rdf.formats.line_files import WRITTEN

TEXT, _FREE, _LAYOUT = "text", "comment", WRITTEN + "comments"
_FIRST = (
    *(GLOBAL_COLUMNS, "newdoc", "newdoc_id", GLOBAL_ENTITY),
    *("newpar", "newpar_id", "sent_id", TEXT),
)
_RANKS = {key: rank for rank, key in enumerate(_FIRST)}
_OPENINGS = {"newdoc_id": "# newdoc id = ", "newpar_id": "# newpar id = ", _FREE: "# "}
_FLAGS = ("newdoc", "newpar")
_OPENING = re.compile(
    rf"#\s*+(?!{re.escape(WRITTEN)})(?:([^\s=]++(?: [^\s=]++)?)\s*+= ?|({'|'.join(_FLAGS)})\s*+\Z)|# ?"
)

#: The number of word lines above it, and the line.
Comment = tuple[int, str]


def split_comment(line: str) -> tuple[str, str, str]:
    """Its key, all that stands before its value, and the value."""
    found = _OPENING.match(line)
    assert found, "a comment begins with #"
    return (found[1] or found[2] or _FREE).replace(" ", "_"), found[0], line[found.end() :]


def _usual_opening(key: str, value: str) -> str:
    return f"# {key}" if key in _FLAGS and not value else _OPENINGS.get(key, f"# {key} = ")


def _usual_order(keys: Collection[str]) -> list[str]:
    return sorted(keys, key=lambda key: (_RANKS.get(key, len(_RANKS)), key))


def features_of(comments: list[Comment]) -> dict[str, str]:
    features: dict[str, list[str]] = {}
    layout = []
    for above, line in comments:
        key, opening, value = split_comment(line)
        features.setdefault(key, []).append(value)
        layout.append(f"{above or ''}{opening}")
    usual = [_usual_opening(key, x) for key in _usual_order(features) for x in features[key]]
    if layout != usual or TEXT not in features:
        features[_LAYOUT] = layout
    return {key: "\n".join(values) for key, values in features.items()}


def comments_of(features: Mapping[str, str], covered: str) -> list[Comment]:
    """`covered` is the text of the sentence, which `# text` gives unless a feature does."""
    layout = features.get(_LAYOUT)
    values = {key: value for key, value in features.items() if not key.startswith(WRITTEN)}
    entries = re.findall(r"(?m)^([0-9]{0,9})(#.*)", layout or "")
    if layout is None or any(split_comment(opening)[0] == TEXT for _, opening in entries):
        values.setdefault(TEXT, covered.replace("\n", " "))
    waiting = {key: values[key].split("\n")[::-1] for key in _usual_order(values)}
    comments = []
    for above, opening in entries:
        if waiting.get(key := split_comment(opening)[0]):
            value = waiting[key].pop()
            is_bare = value and key in _FLAGS and "=" not in opening
            comments.append((int(above or 0), (f"{opening} = " if is_bare else opening) + value))
    added = [(0, _usual_opening(key, x) + x) for key, rest in waiting.items() for x in rest[::-1]]
    return comments + added
