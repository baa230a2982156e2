"""What is said of the dataset: from the resource header, with the user's words in their place."""

import re
from dataclasses import dataclass, replace

from graf2rdf.model import metadata
from graf2rdf.model.document import Unit
from graf2rdf.model.element import Element
from graf2rdf.model.metadata import is_iri, prose_of
from graf2rdf.support.diagnostics import Log, failure

_CONTACT = ("eAddress", "email", "phone", "fax", "pubAddress")


@dataclass(frozen=True)
class Description:
    title: str | None = None
    description: str | None = None
    publisher: str | None = None
    license: str | None = None
    version: str | None = None
    issued: str | None = None
    languages: tuple[str, ...] = ()

    def completed(self, header: Element | None, log: Log) -> "Description":
        def attribute(element: str, name: str) -> str | None:
            return (
                next(filter(None, (e.get(name) for e in header.find_all(element))), None)
                if header
                else None
            )

        if self.license is not None and not is_iri(self.license):
            raise failure(
                "bad-option", f"the licence must be given by its IRI, not as {self.license!r}"
            )
        for language in self.languages:
            if not re.fullmatch(r"[A-Za-z]{2,3}([-_]\w+)*", language):
                raise failure(
                    "bad-option", f"give a language by its ISO 639 code, not as {language!r}"
                )
        stated = attribute("availability", "license")
        found = replace(
            self,
            title=self.title or metadata.title_of(header),
            description=self.description or prose_of(header, "projectDesc"),
            publisher=self.publisher or prose_of(header, "distributor") or prose_of(header, "resp"),
            license=self.license or (stated if stated and is_iri(stated) else None),
            version=self.version or attribute("editionStmt", "version"),
            issued=metadata.published(header) if header else None,
        )
        if found.license is None:
            log.add("no-license", "no licence is stated, so no one may reuse the data")
        for name in ("title", "description", "publisher"):
            if getattr(found, name) is None:
                log.add("no-metadata", f"no {name} is stated; pass --{name}")
        return found

    @property
    def name(self) -> str:
        return self.title or "Untitled corpus"

    @property
    def summary(self) -> str:
        return self.description or "A linguistically annotated corpus, in the graf: vocabulary."

    @property
    def language_iris(self) -> list[str]:
        codes = sorted({re.split("[-_]", code)[0].lower() for code in self.languages})
        lists = {2: "http://id.loc.gov/vocabulary/iso639-1/", 3: "http://lexvo.org/id/iso639-3/"}
        return [lists[len(code)] + code for code in codes if re.fullmatch("[a-z]{2,3}", code)]


def warn_of_personal_data(unit: Unit, log: Log) -> None:
    if unit.header is None:
        return
    for element in unit.header.walk():
        is_web_address = element.name == "eAddress" and "@" not in element.text
        if element.name == "person":
            log.add("personal-data", "the header describes a participant", unit.path, element.line)
        elif element.name in _CONTACT and element.text and not is_web_address:
            log.add(
                "personal-data",
                f"the header has contact details in <{element.name}>",
                unit.path,
                element.line,
            )
