"""Plain facts read off a header: title, date, languages, categories."""

import re
from datetime import date

from graf2rdf.model.element import Element

#: The attributes that the standard wants in ISO 8601.
DATE_ATTRIBUTES = ("date.created", "date.updated", "iso8601")

_ISO_8601 = re.compile(
    r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2})"
    r"(?:T[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?:Z|[+-][0-9]{2}(?::?[0-9]{2})?)?)?)?)?"
)
# RFC 3987 in outline: a scheme, then only what may stand in an IRI, with at most one fragment.
_IRI_PART = r"(?:[A-Za-z0-9\-._~!$&'()*+,;=:@/?\u00a1-\ud7ff]|%[0-9A-Fa-f]{2})*"
_HOST = r"//(?:[\w\-.~%!$&'()*+,;=:]*@)?(?:[\w\-.~]*|\[[0-9A-Fa-f:]+\])(?::[0-9]*)?(?=[/?#]|$)"
_IRI = re.compile(rf"[A-Za-z][A-Za-z0-9+.\-]*:(?:{_HOST}|(?!//)){_IRI_PART}(?:#{_IRI_PART})?")


def iso_date(value: str) -> str | None:
    """The year, month or day that a value names, if it is a real date in ISO 8601."""
    found = _ISO_8601.fullmatch(value.strip())
    if not found:
        return None
    try:
        date(*(int(part) for part in found.groups("1")))
    except ValueError:
        return None
    return "-".join(part for part in found.groups() if part)


def is_iri(value: str) -> bool:
    """Whether a value is an absolute IRI that leads somewhere: `http:www.ldc.edu` does not."""
    return bool(_IRI.fullmatch(value)) and not re.match("(?i)(https?|ftp):(?!//[^/])", value)


def prose_of(header: Element | None, *path: str) -> str | None:
    """The text of the first element at the end of a path of names."""
    for name in path:
        header = header.find(name) if header else None
    return (header.prose() or None) if header else None


def title_of(header: Element | None) -> str | None:
    return prose_of(header, "titleStmt", "title") or prose_of(header, "title")


def published(header: Element) -> str | None:
    dates = (iso_date(date.get("iso8601") or date.text) for date in header.find_all("pubDate"))
    return next(filter(None, dates), None)


def languages(header: Element) -> list[str]:
    return _distinct_words(header, "language", "iso639")


def categories(header: Element) -> list[str]:
    return _distinct_words(header, "textClass", "catRef")


def _distinct_words(header: Element, name: str, attribute: str) -> list[str]:
    return list(dict.fromkeys(w for found in header.find_all(name) for w in found.words(attribute)))
