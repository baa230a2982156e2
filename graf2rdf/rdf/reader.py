"""Finds the documents in a heap of triples, and reads them one at a time."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path

from graf2rdf.diagnostics import Log, failure
from graf2rdf.files.reading import GZIP_MAGIC, marked_encoding
from graf2rdf.files.tree import may_mean
from graf2rdf.model.document import Document, Resource
from graf2rdf.model.resource import Declarations
from graf2rdf.rdf.element_terms import BY_TYPE
from graf2rdf.rdf.iris import DEFAULT_BASE, stem_of
from graf2rdf.rdf.lines import BadLineError, Properties
from graf2rdf.rdf.parsing import explain_bad_line, read_quads, utf8_blocks, write_lines
from graf2rdf.rdf.reverse import address_of, build_document, build_resource
from graf2rdf.rdf.shelves import Shelf, Shelves
from graf2rdf.rdf.statements import Statements, values_of
from graf2rdf.rdf.syntaxes import Syntax
from graf2rdf.rdf.terms import DERIVED_CLASSES, GRAF, compacted


@dataclass
class DocumentTriples:
    """All that a worker needs to build one document."""

    iri: str
    base: str
    layers: list[str]
    shelves: list[Shelf]
    #: What users have added under IRIs of their own.
    added: dict[str, Properties]
    declarations: Declarations
    files: list[Path] = field(default_factory=list)

    @property
    def address(self) -> str:
        return address_of(self.iri, self.base)

    @property
    def size(self) -> int:
        return sum(shelf.size for shelf in self.shelves)

    @property
    def layer_addresses(self) -> list[str]:
        return [address_of(layer, self.base) for layer in self.layers]

    def blocks(self) -> Iterator[bytes]:
        """Its own triples as they were given, as lines of N-Triples or N-Quads."""
        for shelf in self.shelves:
            yield from shelf.blocks()

    def content(self) -> Iterator[bytes]:
        yield repr((self.iri, self.layers, self.added)).encode()
        yield from self.blocks()

    def load(self, log: Log) -> Document:
        with explained(self.files):
            statements = Statements(self.blocks())
        statements.about |= {subject: dict(about) for subject, about in self.added.items()}
        document = build_document(statements, self.iri, self.layers, self.base, self.declarations)
        statements.report_rest(log)
        for layer in document.layers:
            location = layer.entry.get("loc") if layer.entry else None
            if location and not may_mean(document.path or "", location, layer.path):
                log.add("location-differs", f"the header lists it as {location!r}", layer.path)
        return document


@dataclass
class FoundTriples:
    base: str
    resources: list[Resource]
    documents: list[DocumentTriples]
    #: The shelves that no document owns: those of the resources, and of any other subject.
    shared: list[Shelf]


@contextmanager
def explained(files: list[Path]) -> Iterator[None]:
    """Turns an error in a line from these files into one that says where it is."""
    try:
        yield
    except (SyntaxError, BadLineError) as error:
        raise explain_bad_line(files, str(error)) from None


def shelve_files(files: dict[Path, Syntax], shelves: Shelves, base: str | None) -> None:
    for number, (path, syntax) in enumerate(files.items()):
        with path.open("rb") as file:
            start = file.read(4)
        as_it_lies = syntax.name == "nq" and not (start[:2] == GZIP_MAGIC or marked_encoding(start))
        with explained(list(files)):
            shelves.begin(path if as_it_lies else None, f"f{number}x" if len(files) > 1 else "")
            if syntax.name == "nq":
                for block in utf8_blocks(path):
                    shelves.add(block)
            else:
                read_quads(
                    path,
                    syntax,
                    base or DEFAULT_BASE,
                    lambda quads: write_lines(quads, shelves.add),
                )
            shelves.begin()


def find_documents(shelves: Shelves, files: list[Path], base: str | None, log: Log) -> FoundTriples:
    """`base` chooses one corpus of several, and stands in where the triples name no resource."""
    with explained(files):
        by_stem = shelves.close()
        outline = _Outline(Statements([bytes(shelves.outline)]))
        owned = {*outline.documents, *outline.document_of, *outline.resources}
        others = [shelf for stem, shelf in by_stem.items() if stem not in owned]
        loose = Statements(block for shelf in others for block in shelf.blocks())
        outline.add(loose)
        if not (outline.documents or outline.resources):
            raise failure(
                "no-corpus", "the RDF holds no graf:Document", files[0] if len(files) == 1 else None
            )
        lender = _Lender(loose)
        base = outline.choose_corpus(base, log)
        base = base or _common_folder([*outline.documents, *outline.document_of])
        resources = {}
        for iri in sorted(outline.resources):
            own = [by_stem[iri]] if iri in owned else []
            statements = Statements(block for shelf in own for block in shelf.blocks())
            statements.about |= lender.lend([iri], own)
            resources[iri] = build_resource(statements, iri, outline.base_of(iri) or base)
            statements.report_rest(log)
    declared = {iri: resource.declarations for iri, resource in resources.items()}
    documents = []
    for iri, layers in sorted(outline.layers_by_document().items()):
        own = [by_stem[stem] for stem in (iri, *layers) if stem in owned and stem in by_stem]
        declarations = declared.get(outline.resource_of.get(iri, base), Declarations())
        added = lender.lend([iri, *layers], own)
        documents.append(
            DocumentTriples(
                iri, outline.base_of(iri) or base, layers, own, added, declarations, files
            )
        )
    lender.report_rest(log)
    shared = others + [by_stem[iri] for iri in outline.resources if iri in owned]
    return FoundTriples(base, list(resources.values()), documents, shared)


class _Outline:
    """Which resources, documents and layers there are."""

    def __init__(self, statements: Statements) -> None:
        self.resources: set[str] = set()
        self.documents: set[str] = set()
        self.document_of: dict[str, str] = {}
        self.resource_of: dict[str, str] = {}
        self.add(statements)

    def add(self, statements: Statements) -> None:
        for subject, properties in statements.about.items():
            types = values_of(properties.get("a"))
            self.resources.update([subject] if GRAF + "Resource" in types else [])
            self.documents.update([subject] if GRAF + "Document" in types else [])
            for resource in values_of(properties.get("graf:resource"))[:1]:
                self.resource_of[subject] = str(resource)
            for document in values_of(properties.get("graf:document"))[:1]:
                self.document_of[subject] = str(document)
                self.documents.add(str(document))

    def base_of(self, iri: str) -> str | None:
        """A document names its resource, and a further resource header names the principal one."""
        resource = self.resource_of.get(iri, iri if iri in self.resources else None)
        return resource and self.resource_of.get(resource, resource)

    def choose_corpus(self, wanted: str | None, log: Log) -> str | None:
        """Returns its base, and forgets the other corpora. With none wanted, all are kept."""
        homes = {iri: self.base_of(iri) for iri in (*self.resources, *self.documents)}
        bases = sorted(set(filter(None, homes.values())))
        if len(bases) < 2:
            return min(bases, default=wanted)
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
        found: dict[str, list[str]] = {document: [] for document in self.documents}
        for layer, document in sorted(self.document_of.items()):
            found[document].append(layer)
        return found


class _Lender:
    """Hands each document those loose subjects that are its items, or parts of its own."""

    def __init__(self, loose: Statements) -> None:
        self._loose = loose
        self._lent: set[str] = set()
        self._by_layer = defaultdict(list)
        for subject, properties in loose.about.items():
            for layer in values_of(properties.get("graf:layer")):
                self._by_layer[layer].append(subject)
        self._may_be_held = any(
            _is_content(p) for p in loose.about.values() if "graf:layer" not in p
        )

    def lend(self, files: list[str], own: list[Shelf]) -> dict[str, Properties]:
        # Reading a document here is slow, so it is done only if a loose part might be in it.
        holders = (
            Statements(b for shelf in own for b in shelf.blocks())
            if self._may_be_held
            else Statements()
        )
        wanted = [*files, *(subject for file in files for subject in self._by_layer.get(file, ()))]
        lent = holders.borrow(self._loose, wanted)
        self._lent.update(lent)
        return {subject: holders.about[subject] for subject in lent}

    def report_rest(self, log: Log) -> None:
        about = self._loose.about
        self._loose.about = {
            s: p for s, p in about.items() if s not in self._lent and not _is_derived(p)
        }
        self._loose.report_rest(log)


def _is_content(properties: Properties) -> bool:
    types = (compacted(type_) for type_ in values_of(properties.get("a")))
    has_features = any(name.startswith("f:") for name in properties)
    return has_features or any(
        t in BY_TYPE or t in ("graf:Attribute", "graf:PrimaryText") for t in types
    )


def _is_derived(properties: Properties) -> bool:
    return not DERIVED_CLASSES.isdisjoint(map(compacted, values_of(properties.get("a"))))


def _common_folder(iris: list[str]) -> str:
    steps = zip(*(stem_of(iri).split("/")[:-1] for iri in iris), strict=False)
    shared = [same[0] for same in takewhile(lambda step: len(set(step)) == 1, steps)]
    return "/".join([*shared, ""]) if len(shared) >= 3 else DEFAULT_BASE
