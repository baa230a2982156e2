"""Notices a group whose members name values that no annotation has."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches

from graf2rdf.model.document import Document
from graf2rdf.model.element import ID
from graf2rdf.model.groups import has_members, wanted_and_present
from graf2rdf.support.diagnostics import Log


@dataclass
class GroupUse:
    """What the documents so far have shown."""

    used: set[str] = field(default_factory=set)
    #: group -> a value that it asks for -> those that come near it
    missed: dict[str, dict[str, set[str]]] = field(default_factory=dict)

    @classmethod
    def of(cls, document: Document) -> "GroupUse":
        use = cls()
        for id in filter(None, (group.get(ID) for group in document.declarations.all("group"))):
            if has_members(document, id):
                use.used.add(id)
            elif asked := wanted_and_present(document, id):
                use.missed[id] = {wanted: {*_near(wanted, there)} for wanted, there in asked}
        return use

    def add(self, other: "GroupUse") -> None:
        self.used |= other.used
        for group, asked in other.missed.items():
            for wanted, near in asked.items():
                self.missed.setdefault(group, {}).setdefault(wanted, set()).update(near)

    def report(self, log: Log, file: str | None) -> None:
        for group in sorted(self.missed.keys() - self.used):
            wanted, near = max(self.missed[group].items(), key=lambda entry: bool(entry[1]))
            hint = "".join(f", but there is {value!r}" for value in _near(wanted, near))
            log.add(
                "empty-group", f"it selects nothing: there is no {wanted!r}{hint}", file, id=group
            )


def _near(wanted: str, present: Iterable[str]) -> list[str]:
    folded = {value.casefold(): value for value in sorted(present)}
    return [folded[found] for found in get_close_matches(wanted.casefold(), folded, 1)]
