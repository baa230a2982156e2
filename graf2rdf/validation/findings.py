"""What validation finds."""

from dataclasses import dataclass
from typing import NamedTuple

#: The namespace of our own shapes.
OWN_SHAPES = "https://w3id.org/graf2rdf/shapes#"


class Result(NamedTuple):
    """One result as an engine gives it. Terms are written as in N-Triples."""

    shape: str
    focus: str
    value: str | None
    component: str
    severity: str
    message: str


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    #: `violation`, `warning` or `info`
    severity: str
    message: str
    clause: str | None
    #: Where in the XML. For RDF input there is no line.
    file: str | None
    line: int | None
    id: str | None
    #: The node that was checked, and the value at fault, written as in N-Triples.
    focus: str
    value: str | None
    #: The IRIs of the shape, of its constraint component, and of the property that it checks.
    shape: str
    component: str
    path: str | None
    #: Where the resource header declares the value at fault, if it does.
    cause: str | None = None
