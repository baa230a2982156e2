"""IRIs from ids, and ids from IRIs."""

import re
from urllib.parse import quote, unquote

from graf2rdf.model.metadata import is_iri
from graf2rdf.support.diagnostics import failure

DEFAULT_BASE = "https://example.org/corpus/"

#: Whether a name can stand in an IRI as it is.
is_plain = re.compile(r"[A-Za-z0-9_.~-]*+").fullmatch


def checked_base(base: str) -> str:
    """The base, ending so that a path can follow it."""
    if not is_iri(base) or "#" in base or "?" in base:
        message = f"the base {base!r} must be an absolute IRI with no spaces, '?' or '#'"
        raise failure("bad-option", message)
    return base if base.endswith(("/", ":")) else base + "/"


def encoded(name: str) -> str:
    """`@` and `/` are encoded too, which leaves them free to mark IRIs made from positions."""
    return name if is_plain(name) else quote(name, safe="")


def stem_of(iri: str) -> str:
    """The IRI of the file that an element's IRI belongs to."""
    return iri.partition("#")[0]


def id_in(iri: str) -> str | None:
    """The id that an element's IRI holds. None if it was made from a position, or has no `#`."""
    _, mark, fragment = iri.partition("#")
    if not mark or "@" in fragment or "/" in fragment:
        return None
    return unquote(fragment) if "%" in fragment else fragment


def last_step(iri: str) -> str:
    """The best id for something that has an IRI of its owner's choosing."""
    found = id_in(iri)
    return unquote(re.split("[/:#]", iri.rstrip("/"))[-1]) if found is None else found


def address_of(iri: str, base: str) -> str:
    """An IRI less the base. One from elsewhere gives its last step."""
    if iri.startswith(base) and "#" not in iri:
        return iri[len(base) :]
    return quote(last_step(iri), safe="")
