"""`query`: SPARQL on a corpus, an RDF file, a store or an endpoint."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from graf2rdf.arguments import several
from graf2rdf.corpus.linking import LinkOptions
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, is_url
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log, failure
from graf2rdf.files.reading import read_text
from graf2rdf.querying.answers import Answer, defuse_formulas, plain_value
from graf2rdf.querying.concordance import with_concordance
from graf2rdf.querying.examples import examples, needed_options
from graf2rdf.querying.sources import as_store
from graf2rdf.querying.sparql import ask_store, check_parses
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.rdf.iris import DEFAULT_BASE, checked_base
from graf2rdf.store.folder import StoreRecord, open_oxigraph


@dataclass(frozen=True)
class QueryResult:
    #: `select`, `ask`, or `graph` for CONSTRUCT and DESCRIBE
    kind: str
    variables: list[str]
    #: The answer to an ASK query.
    boolean: bool
    #: Relative IRIs in the query were resolved against this.
    base: str
    log: Log
    _answer: Answer = field(repr=False)

    @property
    def rows(self) -> list[tuple[str | int | float | None, ...]]:
        """IRIs and texts as strings, numbers as numbers, and None where nothing is bound."""
        return [tuple(map(plain_value, row)) for row in self._answer.rows]

    def serialize(self, format: str) -> str:
        """As `csv`, `tsv`, `json` or `xml`, or a graph in an RDF syntax. CSV is made safe for spreadsheets."""
        answer = replace(self._answer)
        if format == "csv" and (count := defuse_formulas(answer)):
            self.log.add("formula-defused", f"{count:,} values got an apostrophe in front")
        return answer.serialize(format)


def query(
    source: Input,
    query: PathLike,
    *,
    kwic: str | None = None,
    base: str | None = None,
    align: Sequence[str] = (),
    link: bool = False,
    olia_models: Sequence[PathLike] = (),
    link_config: PathLike | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> QueryResult:
    """Run a query: its text, the path of a file, or the name of an example."""
    run, text = Run(jobs, progress=progress), _text_of(query)
    aligner = Aligner.of([*several(align), *needed_options(text, "align")])
    linking = LinkOptions(link or bool(needed_options(text, "link")), olia_models, link_config)
    options = InputOptions(base, root, offsets, text_encoding, schema_path, text_member)
    if is_url(source):
        options.note_unused("rdf", run.log)
        return _remote(str(source), text, kwic, base, aligner, linking, run.log)
    check_parses(text, DEFAULT_BASE)  # before the corpus is loaded, which may take minutes
    with as_store(source, options, aligner, linking, run) as folder:
        store, base = open_oxigraph(folder), StoreRecord.read(folder).base
        answer = ask_store(store, base, text)
        if kwic:
            answer = with_concordance(
                answer,
                kwic,
                lambda s, p: [q.object for q in store.quads_for_pattern(s, p, None)],
                run.log,
            )
    return QueryResult(answer.kind, answer.variables, answer.boolean, base, run.log, answer)


def _remote(
    url: str,
    text: str,
    kwic: str | None,
    base: str | None,
    aligner: Aligner,
    linking: LinkOptions,
    log: Log,
) -> QueryResult:
    # HTTP is slow to import.
    from graf2rdf.querying.remote import ask_endpoint, base_at, check_derived, objects_at
    from graf2rdf.store.endpoint import Endpoint

    with closing(Endpoint(url)) as endpoint:
        base = checked_base(base) if base else base_at(endpoint, log)
        check_derived(endpoint, aligned=bool(aligner.asked), linked=linking.is_wanted, log=log)
        answer = ask_endpoint(endpoint, base, text, log)
        if kwic:
            answer = with_concordance(answer, kwic, partial(objects_at, endpoint), log)
    return QueryResult(answer.kind, answer.variables, answer.boolean, base, log, answer)


def _text_of(query: PathLike) -> str:
    given = os.fspath(query)
    if os.path.isfile(given):
        return read_text(Path(given))
    if given in examples():
        return examples()[given].text
    if "{" not in given and "describe" not in given.lower():
        raise failure(
            "bad-query",
            f"{given!r} is no query, file or example; `query --list` shows the examples",
        )
    return given
