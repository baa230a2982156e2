"""Content negotiation (RFC 9110, section 12.5.1)."""

import re
from collections.abc import Iterable

from graf2rdf.querying.answers import RESULT_FORMATS
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES
from graf2rdf.support.diagnostics import failure

HTML = "text/html"
#: media type -> format, the preferred first
RESULT_TYPES = {media_type: name for name, (media_type, _) in RESULT_FORMATS.items()}
RESULT_TYPES |= {"application/json": "json", "application/xml": "xml"}
GRAPH_TYPES = {syntax.media_type: name for name, syntax in SYNTAXES.items()}


def choose(accept: str, offered: Iterable[str]) -> str:
    return acceptable(accept, offered)[0]


def acceptable(accept: str, offered: Iterable[str]) -> list[str]:
    """The best first, and at least one."""
    weights = {}
    for entry in (accept.strip() or "*/*").lower().split(","):
        # Java writes `q=.2`, which the grammar does not allow.
        weight = re.search(r";\s*q\s*=\s*([0-9]+\.?[0-9]*|\.[0-9]+)", entry)
        weights[entry.partition(";")[0].strip()] = min(1.0, float(weight[1])) if weight else 1.0

    def weight_of(media_type: str) -> tuple[float, int]:
        ranges = (media_type, media_type.partition("/")[0] + "/*", "*/*")
        return next(
            ((weights[r], -vague) for vague, r in enumerate(ranges) if r in weights), (0.0, 0)
        )

    offered = list(offered)
    if not (found := [media_type for media_type in offered if weight_of(media_type)[0]]):
        raise failure("not-acceptable", f"this can be had as {', '.join(offered)}")
    return sorted(found, key=weight_of, reverse=True)
