"""Validates one unit, with the resource header beside it for its references to resolve in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from graf2rdf.corpus.doubts import report_doubts
from graf2rdf.formats.sources import DocumentSource, UnitSource
from graf2rdf.model.document import Document, Unit
from graf2rdf.rdf.from_rdf.buckets import Bucket
from graf2rdf.rdf.from_rdf.files import explained
from graf2rdf.rdf.iris import last_step, stem_of
from graf2rdf.rdf.syntax.parsing import canonical_lines
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES
from graf2rdf.rdf.terms import compacted
from graf2rdf.rdf.to_rdf.subjects import Subjects
from graf2rdf.rdf.to_rdf.units import file_blocks
from graf2rdf.support.diagnostics import Graf2RdfError, Log
from graf2rdf.validation.engines import ENGINES
from graf2rdf.validation.findings import Finding, Result
from graf2rdf.validation.places import Place, Places, place_by_name
from graf2rdf.validation.schemes import SCHEME_FOCUS
from graf2rdf.validation.shapes import Rule, Shapes

_TURTLE = SYNTAXES["ttl"]


def turtle_of(unit: Unit, base: str, subjects: Subjects | None = None) -> bytes:
    """Turtle is a quarter the size of N-Triples, and so quicker to hand to an engine."""
    files = file_blocks(unit, _TURTLE.notation(base), subjects=subjects)
    return b"".join(chunk for _, batches in files for chunk in _TURTLE.chunks(batches, ""))


@dataclass(frozen=True)
class ValidationTask:
    shapes: Shapes
    engine: str
    base: str
    #: For XML input: the Turtle of each resource, by its address.
    resources: dict[str, bytes] = field(default_factory=dict)
    #: For RDF input: the triples that no document owns, and the subjects in them that one has added.
    shared: list[Bucket] | None = None
    added: frozenset[str] = frozenset()

    def __call__(self, source: UnitSource, position: int, log: Log) -> list[Finding]:
        found = self._of_xml(source, log) if self.shared is None else self._of_rdf(source, position)
        return sorted(
            set(found),
            key=lambda f: (f.file or "", f.line or 0, f.focus, f.shape, f.value or "", f.component),
        )

    def _of_xml(self, source: UnitSource, log: Log) -> Iterator[Finding]:
        unit = source.load(log)
        report_doubts(unit, log)
        beside = (
            self.resources.get(unit.declarations.address, b"")
            if isinstance(unit, Document)
            else b""
        )
        own = turtle_of(unit, self.base, subjects := Subjects())
        data = (_TURTLE.prologue(self.base) + beside + own).decode()
        places = Places(unit, self.base, subjects)
        return self._findings(data, "turtle", places.owns, places.place)

    def _of_rdf(self, source: UnitSource, position: int) -> Iterator[Finding]:
        """The triples are checked as they were given, with all that the XML could not hold."""
        blocks = [block for bucket in self.shared or () for block in bucket.blocks()]
        document = source.triples if isinstance(source, DocumentSource) else None
        files, added = set[str](), set[str]()
        if document:
            blocks += (block for bucket in document.buckets.values() for block in bucket.blocks())
            files, added = set(document.addresses), {t.subject.strip("<>") for t in document.loose}

        def owns(term: str) -> bool:
            iri = term.strip("<>")
            if document:
                return stem_of(iri) in files or iri in added
            return position == 0 and iri not in self.added

        try:
            data = b"".join(blocks).decode(errors="replace")
            return self._findings(
                data, "nquads", owns, lambda term: place_by_name(term.strip("<>"), self.base)
            )
        except Graf2RdfError:  # the engine does not say whether the data or the shapes are at fault
            with explained(document.files if document else []):
                canonical_lines(b"".join(blocks))
            raise

    def _findings(
        self, data: str, syntax: str, owns: Callable[[str], bool], place: Callable[[str], Place]
    ) -> Iterator[Finding]:
        results = ENGINES[self.engine](self.shapes.text, data, syntax)
        culprits = ((result, self._culprit(result)) for result in results)
        return (self._finding(result, place(term)) for result, term in culprits if owns(term))

    def _culprit(self, result: Result) -> str:
        """The shapes of a scheme search from one fixed node, and give the fault as their value."""
        return result.value or "" if result.focus == f"<{SCHEME_FOCUS}>" else result.focus

    def _finding(self, result: Result, place: Place) -> Finding:
        rule = self.shapes.rules.get(result.shape) or Rule(last_step(result.shape))
        message = result.message if rule.message is None or "{" in rule.message else rule.message
        if not message:
            constraint = last_step(result.component).removesuffix("ConstraintComponent")
            message = f"The constraint {constraint} fails{f' for {compacted(rule.path)}' if rule.path else ''}."
        value = None if result.value == result.focus else result.value
        return Finding(
            rule.name,
            result.severity.lower(),
            message,
            rule.clause,
            *place,
            result.focus,
            value,
            result.shape,
            result.component,
            rule.path,
        )
