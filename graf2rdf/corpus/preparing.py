"""What happens to a unit between reading and writing."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from urllib.parse import unquote

from graf2rdf.corpus.corpus import Corpus, UnitSource
from graf2rdf.corpus.linking import report_idle_choices, report_unmatched
from graf2rdf.corpus.tally import Tally
from graf2rdf.defects import report_defects
from graf2rdf.diagnostics import Diagnostic, Graf2RdfError, Log, failure
from graf2rdf.graf.upgrade import DIALECTS, respell
from graf2rdf.linking.linker import Linker, Used
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import ID
from graf2rdf.model.extract import extract, waive_required_files
from graf2rdf.model.groups import members_of
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.rdf.mapper import Enricher
from graf2rdf.rdf.reader import DocumentTriples
from graf2rdf.rdf.terms import GRAF


@dataclass(frozen=True)
class Preparation:
    dialect: str | None = None
    group: str | None = None
    layers: tuple[str, ...] = ()
    aligner: Aligner = field(default_factory=Aligner)
    linker: Linker | None = None

    def check(self, corpus: Corpus) -> None:
        if self.dialect is not None and self.dialect not in DIALECTS:
            raise failure("bad-option", f"the dialect must be one of {', '.join(DIALECTS)}")
        groups = [g.get(ID) or "" for r in corpus.resources for g in r.declarations.all("group")]
        if self.group is not None and self.group not in groups:
            known = f"there are {', '.join(groups)}" if groups else "no resource header defines any"
            raise failure("bad-option", f"there is no group {self.group!r}; {known}")

    def enrichers(self, used: Used) -> list[Enricher]:
        return [self.aligner, *([partial(self.linker.link, used)] if self.linker else [])]

    def aligned(self, layers: Counter[str]) -> list[tuple[str, str]]:
        """The pairs of which the corpus has both layers."""
        return [pair for pair in self.aligner.pairs if all(layers[name] for name in pair)]

    def check_result(self, tally: Tally, log: Log) -> None:
        """What can be told only when every document has been seen."""
        layers = tally.layers
        report_unmatched(tally.used, log)
        if self.linker and not (self.group or self.layers or log.errors):
            report_idle_choices(self.linker, layers, log)
        if log.errors and not tally.documents:
            raise Graf2RdfError(Diagnostic("no-corpus", "no document could be read"), log)
        if absent := [name for name in self.layers if not layers[name.removeprefix("f.")]]:
            raise failure(
                "bad-option", f"no document has a layer {absent[0]!r}; `graf2rdf info` lists them"
            )
        for pair in self.aligner.asked:
            if pair not in self.aligned(layers):
                log.add("nothing-aligned", f"the corpus lacks a layer of {':'.join(pair)}")

    def load(self, source: UnitSource, log: Log) -> Unit | None:
        """None for a document that has nothing of what was asked for."""
        unit = source.load(log)
        if self.group is not None or self.layers:
            if not isinstance(unit, Document):
                waive_required_files(unit)
            elif not self._extract(unit):
                return None
        report_defects(unit, log)
        if self.dialect:
            respell(unit, self.dialect, log)
        return unit

    def note_dropped(self, source: UnitSource, log: Log) -> None:
        """The model holds no derived triples, so RDF keeps only those that are asked for again."""
        kinds = (("--link", "tag", self.linker), ("--align", "next", self.aligner.pairs))
        for option, term, is_renewed in kinds if isinstance(source, DocumentTriples) else ():
            sign = f"> <{GRAF}{term}> ".encode()
            if not is_renewed and any(sign in block for block in source.content()):
                log.add("derived-dropped", f"it was made with {option}", unquote(source.address))

    def _extract(self, document: Document) -> bool:
        layers = [x for x in document.layers if not {x.name, x.file_type}.isdisjoint(self.layers)]
        if self.group is None:
            extract(document, layers)
        else:
            members = members_of(document, self.group)
            extract(document, layers + members.layers, members.annotations)
        return bool(document.layers)
