"""Loads a corpus into an outside store, a named graph at a time."""

import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path

from graf2rdf.rdf.terms import LINKS
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.store.contents import STAGING, Contents, Row, Select, selecting_in
from graf2rdf.store.links import links_in, renewed
from graf2rdf.store.loading.graphs import GraphFile, fresh_links, graph_files
from graf2rdf.store.loading.review import Review
from graf2rdf.store.outside.graph_store import GraphStore
from graf2rdf.store.outside.replacing import Replacer, update_endpoint
from graf2rdf.support.diagnostics import Graf2RdfError, failure
from graf2rdf.support.printable import plural


def send_corpus(
    review: Review, preparation: Preparation, run: Run, url: str, update_url: str | None
) -> Tally:
    corpus, tally = review.corpus, Tally()
    with ExitStack() as stack:
        graphs = stack.enter_context(closing(GraphStore(url)))
        graphs.check()
        if updates := update_endpoint(graphs.connection.url, update_url):
            stack.callback(updates.close)
        else:
            run.log.add(
                "not-staged", "no address for updates is known, so graphs are written in place"
            )
        contents = Contents.of(updates.all_rows) if updates else Contents()
        replacer = Replacer(graphs, updates, contents)
        if updates:
            review.survey(updates.all_rows)

        def holding(iri: str) -> Select | None:
            if updates:
                return updates.all_rows if iri in contents.units else None
            return selecting_in(graph) if len(graph := graphs.get(iri)) else None

        coming = {corpus.base + unit.address for unit in corpus.units}
        may_have_others = not updates or any(
            iri.startswith(corpus.base) for iri in contents.units - coming
        )
        stack.enter_context(_telling_state(replacer))
        scratch = Path(
            stack.enter_context(tempfile.TemporaryDirectory(prefix="graf2rdf-")), "graph"
        )
        with closing(graph_files(corpus, preparation, run, scratch, tally)) as files:
            for graph, others in _reviewed(files, review, holding):
                is_header = graph.iri == corpus.base and graph.replaces
                if is_header and may_have_others and (header := holding(graph.iri)):
                    review.check_header(graph, header)
                replacer.write(graph.iri, graph.path, replace=graph.replaces)
                for iri in others:
                    replacer.remove(iri)
        own, fresh = corpus.base + LINKS, fresh_links(corpus, preparation, tally)
        if updates:
            held = links_in(updates.all_rows, contents.links)
            changed = renewed(updates.all_rows, held, replacer.done, own, fresh)
            # Those that gain go first, so that a failure leaves no tag undescribed.
            for iri in sorted(changed, key=lambda iri: changed[iri] <= held.get(iri, set())):
                _write_links(replacer, iri, changed[iri], scratch, replaces=True)
            for iri in {own, *held} & contents.staged:
                graphs.delete(iri + STAGING)
        elif fresh:
            _write_links(replacer, own, fresh, scratch, replaces=False)
    return tally


def _reviewed(
    files: Iterable[GraphFile], review: Review, holding: Callable[[str], Select | None]
) -> Iterator[tuple[GraphFile, set[str]]]:
    """Resource headers wait until a document has passed, so that a refused part changes nothing."""
    waiting: list[tuple[GraphFile, set[str]]] = []
    for number, graph in enumerate(files):
        others = review.check(graph, holding)
        if review.added or review.replaced:
            yield from [*waiting, (graph, others)]
            waiting.clear()
        else:
            copy = shutil.copy(graph.path, graph.path.with_name(f"waiting-{number}"))
            waiting.append((replace(graph, path=Path(copy)), others))
    yield from waiting


def _write_links(
    replacer: Replacer, iri: str, triples: set[Row], file: Path, *, replaces: bool
) -> None:
    if triples:
        file.write_bytes("".join(f"{s} {p} {o} <{iri}> .\n" for s, p, o in triples).encode())
        replacer.write(iri, file, replace=replaces)
    else:
        replacer.remove(iri)


@contextmanager
def _telling_state(replacer: Replacer) -> Iterator[None]:
    """What has been sent cannot be taken back, so each way of ending says how far it came."""

    def state(again: str = " Load again to finish.") -> str:
        done = replacer.done
        said = (
            [f"The load wrote {plural(len(done), 'graph')} whole, the last <{done[-1]}>"]
            if done
            else []
        )
        said += [replacer.doubt] if replacer.doubt else []
        if not said:
            return "The store is as it was."
        return f"{'. '.join(said)}. All other graphs are as they were.{again}"

    try:
        try:
            yield
        except OSError as error:
            raise failure("cannot-write", f"cannot write a scratch file: {error}") from None
    except KeyboardInterrupt as interrupt:
        interrupt.add_note(state())
        raise
    except Graf2RdfError as error:
        advice = error.diagnostic.advice.replace("Earlier output is untouched. ", "")
        # The same load would be refused again.
        told = state("") if error.diagnostic.code == "part-of-document" else state()
        found = replace(error.diagnostic, remedy=f"{advice} {told}")
        raise Graf2RdfError(found, error.log) from None
