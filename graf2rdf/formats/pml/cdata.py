"""The formats of atomic values (PML 1.1, section 3)."""

import re
from collections.abc import Callable
from functools import cache, lru_cache, partial

from lxml import etree

_NAME = r"[^\W\d][\w.\-\u00b7\u0300-\u036f]*"
_FROM_XML_SCHEMA = """normalizedString token base64Binary hexBinary integer positiveInteger negativeInteger
    nonNegativeInteger nonPositiveInteger long unsignedLong int unsignedInt short unsignedShort byte
    unsignedByte decimal float double boolean duration dateTime date time gYear gYearMonth gMonth gMonthDay
    gDay Name NCName anyURI language IDREF IDREFS NMTOKEN NMTOKENS""".split()


@cache
def _schema(name: str) -> etree.XMLSchema:
    xml = f'<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="v" type="{name}"/></schema>'
    return etree.XMLSchema(etree.fromstring(xml))


@lru_cache(maxsize=1 << 14)
def _is_of_type(name: str, value: str) -> bool:
    element = etree.Element("v")
    element.text = value
    return _schema(name).validate(element)


#: name -> whether a value has that format. None takes every value.
FORMATS: dict[str, Callable[[str], object] | None] = {
    "any": None,
    "string": None,
    "ID": re.compile(rf"\s*{_NAME}\s*").fullmatch,
    "PMLREF": re.compile(rf"\s*{_NAME}(?:#{_NAME})?\s*").fullmatch,
    **{name: partial(_is_of_type, name) for name in _FROM_XML_SCHEMA},
}
