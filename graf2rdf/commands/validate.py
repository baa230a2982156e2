"""`validate`: a corpus against the rules of LAF, of its annotation schemes, and of its owner."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.arguments import several
from graf2rdf.corpus.corpus import Corpus
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log, failure
from graf2rdf.files.xml import sniff_root
from graf2rdf.pml.reader import PmlDocument
from graf2rdf.rdf.parsing import sniff_syntax
from graf2rdf.rdf.reader import DocumentTriples
from graf2rdf.shipped import shapes_path
from graf2rdf.validation.engines import choose_engine
from graf2rdf.validation.findings import Finding
from graf2rdf.validation.pml import SchemaTask
from graf2rdf.validation.reports import REPORTS
from graf2rdf.validation.schemes import named_schemes, scheme_shapes
from graf2rdf.validation.shapes import Shapes
from graf2rdf.validation.task import ValidationTask, turtle_of

# A finding says the same, or it is about the XML that would be written.
_NOT_ABOUT_VALIDITY = ("absent-file", "foreign-statements", "unwritable-statements")


@dataclass(frozen=True)
class ValidateResult:
    findings: list[Finding]
    documents: int
    #: The one that was used.
    engine: str
    log: Log

    @property
    def violations(self) -> int:
        return sum(finding.severity == "violation" for finding in self.findings)

    @property
    def warnings(self) -> int:
        return sum(finding.severity == "warning" for finding in self.findings)

    @property
    def conforms(self) -> bool:
        """Warnings do not count."""
        return not self.violations

    def report(self, format: str = "text") -> str:
        """`text` shows the first few cases of each rule; `json` and `turtle` hold them all."""
        if format not in REPORTS:
            raise failure("bad-option", f"the report must be one of {', '.join(REPORTS)}")
        return "".join(REPORTS[format](self.findings))


def validate(
    source: Input,
    *,
    shapes: Sequence[PathLike] = (),
    engine: str = "fast",
    base: str | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    keep_going: bool = False,
    progress: Progress | None = None,
) -> ValidateResult:
    """Validate GrAF, PML or RDF. `shapes` are further files of SHACL shapes, or of `fsDecl` elements."""
    run = Run(jobs, keep_going, progress, scheduler=scheduler)
    engine = choose_engine(engine, run.log)
    gathered = _given_shapes([*map(Path, several(shapes))], run.log)
    with open_corpus(
        source, InputOptions(base, root, offsets, text_encoding, schema_path, text_member), run.log
    ) as corpus:
        run.admit(corpus)
        if corpus.format != "pml":  # a dependency tree breaks LAF's advice by design
            gathered.add_file(shapes_path())
        for resource in corpus.resources:
            for turtle in named_schemes(resource, corpus.root, corpus.base, run.log):
                gathered.add_turtle(turtle, resource.path)
        instances = [d for d in corpus.documents if isinstance(d, PmlDocument)]
        results = list(run.each(SchemaTask(corpus.base), instances))
        if gathered.text:
            results += run.each(_task(corpus, gathered, engine), corpus.units)
    findings = [finding for found in results for finding in found]
    run.log.forget(*_NOT_ABOUT_VALIDITY)
    return ValidateResult(findings, len(corpus.documents), engine, run.log)


def _given_shapes(paths: list[Path], log: Log) -> Shapes:
    shapes = Shapes()
    for path in paths:
        if sniff_syntax(path) is None and sniff_root(path, path):
            shapes.add_turtle(scheme_shapes(path, path, None, log), path)
        else:
            shapes.add_file(path)
    return shapes


def _task(corpus: Corpus, shapes: Shapes, engine: str) -> ValidationTask:
    if corpus.format == "rdf":
        triples = (d for d in corpus.documents if isinstance(d, DocumentTriples))
        added = frozenset(subject for document in triples for subject in document.added)
        return ValidationTask(shapes, engine, corpus.base, shared=corpus.shared, added=added)
    resources = {
        resource.address: turtle_of(resource, corpus.base) for resource in corpus.resources
    }
    return ValidationTask(shapes, engine, corpus.base, resources)
