"""What happens to a unit between reading and writing."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from urllib.parse import unquote

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.corpus.defects import report_defects
from graf2rdf.corpus.doubts import report_doubts
from graf2rdf.corpus.selecting import Selection
from graf2rdf.formats.sources import UnitSource
from graf2rdf.formats.table import FORMATS, WritingOptions
from graf2rdf.linking.linker import Linker, LinksInUse
from graf2rdf.linking.reporting import report_idle_settings, report_links
from graf2rdf.model.document import Document, Unit
from graf2rdf.rdf.to_rdf.additions import Additions
from graf2rdf.rdf.to_rdf.aligning import Aligner
from graf2rdf.rdf.to_rdf.units import Enricher
from graf2rdf.running.linking import linker_for
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.running.words import reading_for
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, Log
from graf2rdf.support.options import Options, options_in
from graf2rdf.words.config import WordOptions
from graf2rdf.words.reading import Reading
from graf2rdf.words.triples import add_given_words, add_words


@dataclass(frozen=True)
class Preparation:
    selection: Selection = field(default_factory=Selection)
    aligner: Aligner = field(default_factory=Aligner)
    linker: Linker | None = None
    #: None if words are not asked for.
    reading: Reading | None = None
    #: The formats' own options for writing, and the reading as `words`.
    writing: Options = field(default_factory=dict)
    #: Whether the links, alignment and words that RDF input has stay, if they are not asked for again.
    keeps_given_links: bool = False
    #: The path of the resource header, if all the documents that it speaks of are there.
    whole_corpus: str | None = None

    @classmethod
    def of(
        cls,
        corpus: Corpus,
        options: Options,
        run: Run,
        *,
        may_align: Iterable[str] = (),
        for_store: bool = False,
    ) -> "Preparation":
        """`may_align` are pairs to align too, with no warning if the corpus lacks their layers."""
        selection, reading = Selection.of(corpus, options), None
        if options.get("words") or any(map(options.get, WordOptions.__annotations__)):
            reading = reading_for(corpus, options, run, run.log)
        writing = {
            o.name: options.get(o.name, o.option.default) for o in options_in(WritingOptions)
        }
        return cls(
            selection,
            Aligner.of(options.get("align", ()), optional=may_align),
            linker_for(corpus, options, run),
            reading,
            writing | {"words": reading},
            keeps_given_links=for_store,
            whole_corpus=next((r.path for r in corpus.resources if corpus.is_whole), None),
        )

    def load(self, source: UnitSource, log: Log) -> Unit | None:
        """None for a document that has nothing of what was asked for."""
        return self._prepared(source, source.load(log), log)

    def load_for_rdf(self, source: UnitSource, log: Log) -> tuple[Unit | None, Additions | None]:
        unit, additions = source.load_for_rdf(log)
        if additions:
            renewed = {"--link": self.linker, "--align": self.aligner.pairs}
            for option, is_renewed in renewed.items():
                if is_renewed or not self.keeps_given_links:
                    additions.drop_derived(option, None if is_renewed else log)
        has_words = isinstance(unit, Document) and unit.word_reading
        if has_words and not (self.reading or self.keeps_given_links):
            log.add("derived-dropped", "it was made with --words", unquote(unit.address))
        prepared = self._prepared(source, unit, log)
        if additions and self.selection and isinstance(unit, Document):
            additions = additions.of_files(unit.address, *(x.address for x in unit.layers))
        return prepared, additions

    def _prepared(self, source: UnitSource, unit: Unit, log: Log) -> Unit | None:
        if source.is_rdf:
            for format in FORMATS:
                if format.renew:
                    format.renew(unit, log)
        if self.selection and not self.selection.cut(unit):
            return None
        report_defects(unit, log)
        report_doubts(unit, log)
        for format in FORMATS:
            if format.rewrite:
                format.rewrite(unit, self.writing, log)
        return unit

    def enrichers(self, links: LinksInUse, log: Log) -> list[Enricher]:
        found: list[Enricher] = [self.aligner]
        if self.linker:
            found.append(partial(self.linker.link, links))
        if self.reading:
            found.append(partial(add_words, self.reading, self.linker, log))
        elif self.keeps_given_links:
            found.append(add_given_words)
        return found

    def aligned(self, layers: Counter[str]) -> list[tuple[str, str]]:
        """The pairs of which the corpus has both layers."""
        return [pair for pair in self.aligner.pairs if all(layers[name] for name in pair)]

    def check_result(self, tally: Tally, log: Log) -> None:
        """What can be told only when every document has been seen."""
        layers = tally.layers
        if self.linker:
            report_links(tally.links_in_use, log)
        if self.linker and not (self.selection or log.errors):
            report_idle_settings(self.linker.settings, layers, tally.links_in_use.fits, log)
        if self.whole_corpus and tally.groups and not (self.selection or log.errors):
            tally.groups.report(log, self.whole_corpus)
        if self.selection.group and not (tally.documents or log.errors):
            log.add("empty-group", "it selects nothing", id=self.selection.group)
        if log.errors and not tally.documents:
            raise Graf2RdfError(Diagnostic("no-corpus", "no document could be read"), log)
        self.selection.check_found(layers)
        for pair in self.aligner.asked:
            if pair not in self.aligned(layers):
                log.add("nothing-aligned", f"the corpus lacks a layer of {':'.join(pair)}")
