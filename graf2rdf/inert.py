"""Corpus text for a terminal."""

import re

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def inert(text: object) -> str:
    """On one line, and unable to move the cursor or set colours."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], str(text))
