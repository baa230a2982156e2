"""Which resources, documents and layers a heap of triples has."""

from itertools import takewhile

from graf2rdf.rdf.from_rdf.statements import Statements, values_of
from graf2rdf.rdf.iris import DEFAULT_BASE, stem_of
from graf2rdf.rdf.terms import GRAF
from graf2rdf.support.diagnostics import Log, failure


class Outline:
    def __init__(self) -> None:
        self.resources: set[str] = set()
        self.documents: set[str] = set()
        self.document_of: dict[str, str] = {}
        self.resource_of: dict[str, str] = {}
        #: The layers that have a path and a header, as most that came from a file do.
        self.complete: set[str] = set()

    def add(self, statements: Statements) -> None:
        for subject, properties in statements.about.items():
            types = values_of(properties.get("a"))
            if GRAF + "Resource" in types:
                self.resources.add(subject)
            if GRAF + "Document" in types:
                self.documents.add(subject)
            if resources := values_of(properties.get("graf:resource")):
                self.resource_of[subject] = str(resources[0])
            if documents := values_of(properties.get("graf:document")):
                self.document_of[subject] = str(documents[0])
                self.documents.add(str(documents[0]))
            if "graf:path" in properties and "graf:header" in properties:
                self.complete.add(subject)

    @property
    def files(self) -> set[str]:
        return {*self.resources, *self.documents, *self.document_of}

    def base_of(self, iri: str) -> str | None:
        """A document names its resource, and a further resource header names the principal one."""
        resource = self.resource_of.get(iri, iri if iri in self.resources else None)
        return resource and self.resource_of.get(resource, resource)

    def choose_corpus(self, wanted: str | None, log: Log) -> str:
        """Returns its base, and forgets the other corpora. With none wanted, all are kept."""
        homes = {iri: self.base_of(iri) for iri in (*self.resources, *self.documents)}
        bases = sorted(set(filter(None, homes.values())))
        if len(bases) < 2:
            return min(bases, default=wanted) or self._common_folder()
        if wanted is None:
            log.add("several-corpora", f"{', '.join(bases)} are taken as one, under the first")
            return bases[0]
        if wanted not in bases:
            raise failure("bad-option", f"the base must name one of the corpora {', '.join(bases)}")
        others = {iri for iri, home in homes.items() if home not in (wanted, None)}
        self.resources -= others
        self.documents -= others
        self.document_of = {layer: d for layer, d in self.document_of.items() if d not in others}
        return wanted

    def layers_by_document(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {document: [] for document in sorted(self.documents)}
        for layer, document in sorted(self.document_of.items()):
            found[document].append(layer)
        return found

    def _common_folder(self) -> str:
        steps = zip(*(stem_of(iri).split("/")[:-1] for iri in self.files), strict=False)
        shared = [same[0] for same in takewhile(lambda step: len(set(step)) == 1, steps)]
        return "/".join([*shared, ""]) if len(shared) >= 3 else DEFAULT_BASE
