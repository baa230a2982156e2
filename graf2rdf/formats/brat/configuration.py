"""The annotation.conf that lets brat show and edit an export."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from graf2rdf.formats.brat.names import TYPES_FILE
from graf2rdf.support.diagnostics import failure

_FIRST_LINE = "# The types that graf2rdf found in the documents of this folder.\n"
_ANY_OVERLAP = "<OVERLAP>\tArg1:<ENTITY>, Arg2:<ENTITY>, <OVL-TYPE>:<ANY>"
_ENDS = "\tArg1:<ENTITY>, Arg2:<ENTITY>"


@dataclass
class Types:
    entities: set[str] = field(default_factory=set)
    relations: set[str] = field(default_factory=set)
    #: (attribute, entity) -> its values
    attributes: dict[tuple[str, str], set[str]] = field(default_factory=lambda: defaultdict(set))

    def __str__(self) -> str:
        attributes = (
            f"{name}\tArg:{entity}, Value:{'|'.join(sorted(values))}"
            for (name, entity), values in sorted(self.attributes.items())
        )
        lines = [
            *("[entities]", *sorted(self.entities)),
            *("\n[relations]", _ANY_OVERLAP, *(name + _ENDS for name in sorted(self.relations))),
            *("\n[events]", "\n[attributes]", *attributes),
        ]
        return _FIRST_LINE + "\n".join(lines) + "\n"

    def add(self, written: str) -> None:
        """Take in what `str` gave for other types."""
        self.entities.update(re.findall(r"(?m)^[\w-]+$", written))
        self.relations.update(re.findall(rf"(?m)^(\S+){_ENDS}$", written))
        for name, entity, values in re.findall(r"(?m)^(\S+)\tArg:(\S+), Value:(\S+)$", written):
            self.attributes[name, entity].update(values.split("|"))


def _is_generated(written: str) -> bool:
    """And not edited since."""
    (types := Types()).add(written)
    return str(types) == written


def joined_types(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """One file for all the documents of a folder. Those that came from brat bring theirs whole."""
    types, seen = Types(), set[bytes]()
    for piece in pieces:
        if _is_generated(text := piece.decode(errors="replace")):
            types.add(text)
        else:
            seen.add(piece)
    if types.entities or not seen:
        seen.add(str(types).encode())
    if len(seen) > 1:
        raise failure("path-clash", f"the documents of one folder differ in their {TYPES_FILE}")
    yield from seen
