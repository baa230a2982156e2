"""`validate`: a corpus against the rules of LAF, of its annotation schemes, and of its owner."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Unpack

from graf2rdf.commands.options import (
    Base,
    Cluster,
    KeepGoing,
    Opening,
)
from graf2rdf.corpus.corpus import Corpus
from graf2rdf.rdf.syntax.parsing import sniff_syntax
from graf2rdf.running.run import Run
from graf2rdf.support.arguments import Input, PathLike
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.xml import sniff_root
from graf2rdf.support.options import Option, with_options
from graf2rdf.support.shipped import shapes_path
from graf2rdf.validation.engines import ENGINES, choose_engine
from graf2rdf.validation.findings import Finding
from graf2rdf.validation.own_rules import OwnRulesTask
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


class ValidateOptions(Base, Opening, Cluster, KeepGoing):
    pass


@with_options
def validate(
    source: Input,
    *,
    shapes: Annotated[
        Sequence[PathLike], Option("Further SHACL shapes, or fsDecl elements.", "FILE")
    ] = (),
    engine: Annotated[str, Option(choices=ENGINES)] = "fast",
    **options: Unpack[ValidateOptions],
) -> ValidateResult:
    """Validate a corpus. `shapes` are further files of SHACL shapes, or of `fsDecl` elements."""
    run = Run.of(options)
    engine = choose_engine(engine, run.log)
    gathered = _given_shapes([*map(Path, shapes)], run.log)
    with run.open(source, options) as corpus:
        if corpus.format.is_held_to_laf:
            gathered.add_file(shapes_path())
        for resource in corpus.resources:
            for turtle in named_schemes(resource, corpus.found.root, corpus.base, run.log):
                gathered.add_turtle(turtle, resource.path)
        results: list[list[Finding]] = []
        if corpus.format.check:
            results += run.each(OwnRulesTask(corpus.format.name, corpus.base), corpus.documents)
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
    if (shared := corpus.found.shared) is not None:
        given = filter(None, (document.triples for document in corpus.documents))
        added = frozenset(t.subject.strip("<>") for triples in given for t in triples.loose)
        return ValidationTask(shapes, engine, corpus.base, shared=shared, added=added)
    resources = {
        resource.address: turtle_of(resource, corpus.base) for resource in corpus.resources
    }
    return ValidationTask(shapes, engine, corpus.base, resources)
