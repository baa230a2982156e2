"""`query`: SPARQL on a corpus, an RDF file, a store or an endpoint."""

import os
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Unpack

from pyoxigraph import Store

from graf2rdf.commands.options import (
    Base,
    Deriving,
    Opening,
    Words,
)
from graf2rdf.corpus.opening import note_unused_options
from graf2rdf.linking.allowed import note_allowed_classes
from graf2rdf.querying.answers import Answer, defuse_formulas, plain_value
from graf2rdf.querying.concordance import with_concordance
from graf2rdf.querying.examples import examples, needed_options
from graf2rdf.querying.feature_parts import with_feature_parts
from graf2rdf.querying.refusals import check_for_local, check_for_outside
from graf2rdf.querying.sparql import Query
from graf2rdf.rdf.iris import DEFAULT_BASE, checked_base
from graf2rdf.rdf.terms import GRAF, WORD_CLASSES, WORD_PROPERTIES, expanded
from graf2rdf.running.linking import wants_links
from graf2rdf.running.run import Run
from graf2rdf.store.asking.guarded import guarded
from graf2rdf.store.asking.local import ask_store
from graf2rdf.store.folder import StoreRecord
from graf2rdf.store.loading.temporary import as_store
from graf2rdf.support.arguments import Input, PathLike, is_url
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.reading import read_text
from graf2rdf.support.options import Option, Options, with_options
from graf2rdf.support.printable import plural
from graf2rdf.words.config import WordConfig

#: A query that names one of these gets the triples that it needs.
_LINK_TERMS = {GRAF + "tag", GRAF + "wordTag"}
_WORD_TERMS = {*WORD_CLASSES, *map(expanded, WORD_PROPERTIES)}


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
        if format == "rdfxml" and answer.kind == "graph":
            answer.rows, count = with_feature_parts(answer.rows)
            if count:
                self.log.add(
                    "features-as-parts", f"graf:Feature parts stand for {plural(count, 'triple')}"
                )
        return answer.serialize(format)


class QueryOptions(Base, Deriving, Words, Opening):
    pass


@with_options
def query(
    source: Input,
    query: PathLike,
    *,
    kwic: Annotated[
        str | None, Option("Show the text around the node in this variable.", "VAR")
    ] = None,
    **options: Unpack[QueryOptions],
) -> QueryResult:
    """Run a query: its text, the path of a file, or the name of an example."""
    run, text = Run.of(options), _text_of(query)
    options["align"] = [*options["align"], *needed_options(text, "align")]
    read = Query(text)
    named = set(read.iris(DEFAULT_BASE).values())
    options["link"] |= bool(needed_options(text, "link")) or not named.isdisjoint(_LINK_TERMS)
    options["words"] |= not named.isdisjoint(_WORD_TERMS)
    if is_url(source):
        note_unused_options(None, options, run.log)
        return _remote(str(source), read, kwic, options, run.log)
    check_for_local(read, DEFAULT_BASE)  # before the corpus is loaded, which may take minutes
    with as_store(source, options, run) as folder:
        base = StoreRecord.read(folder).base
        answer, log = guarded(folder, _local, read, kwic)
    run.log.merge(log)
    return QueryResult(answer.kind, answer.variables, answer.boolean, base, run.log, answer)


def _local(store: Store, base: str, query: Query, kwic: str | None) -> tuple[Answer, Log]:
    answer, log = ask_store(store, base, query), Log()
    note_allowed_classes(
        query.iris(base).values(), lambda q: ask_store(store, base, Query(q)).rows, log
    )
    if kwic:
        answer = with_concordance(
            answer, kwic, lambda s, p: [q.object for q in store.quads_for_pattern(s, p, None)], log
        )
    return answer, log


def _remote(url: str, query: Query, kwic: str | None, options: Options, log: Log) -> QueryResult:
    # HTTP is slow to import.
    from graf2rdf.store.asking import outside
    from graf2rdf.store.outside.endpoint import Endpoint

    check_for_outside(query)
    with closing(Endpoint(url)) as endpoint:
        base = checked_base(options["base"]) if options["base"] else outside.base_at(endpoint, log)
        needed = {
            "--align": options["align"],
            "--link": wants_links(options),
            "--words": options["words"],
        }
        if WordConfig.of(options):
            log.add("not-derived", "the store keeps the reading that it was loaded with", url)
        outside.check_derived(endpoint, [option for option in needed if needed[option]], log)
        answer = outside.ask_endpoint(endpoint, base, query, log)
        ask = partial(outside.ask_endpoint, endpoint, base, log=Log())
        note_allowed_classes(query.iris(base).values(), lambda q: ask(Query(q)).rows, log)
        if kwic:
            answer = with_concordance(answer, kwic, partial(outside.objects_at, endpoint), log)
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
