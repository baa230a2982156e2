"""Offers the input to each format's reader, until one finds a corpus in it."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.formats.format import Format, Search
from graf2rdf.formats.sources import Found
from graf2rdf.formats.table import readable
from graf2rdf.rdf.iris import DEFAULT_BASE, checked_base
from graf2rdf.support.arguments import Input, path_of
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, Log, failure
from graf2rdf.support.files.scratch import scratch_folder
from graf2rdf.support.files.strays import archive_kind
from graf2rdf.support.files.xml import parse_xml, read_xml, sniff_root
from graf2rdf.support.options import Options, options_in
from graf2rdf.support.printable import either

_UNPACK = "Unpack it, and give the folder."


@contextmanager
def open_corpus(
    source: Input, options: Options, log: Log, fail: Callable[[Diagnostic], object]
) -> Iterator[Corpus]:
    """`fail` gets each file that cannot be read, and so belongs to no document."""
    base = None if options.get("base") is None else checked_base(options["base"])
    with ExitStack() as stack:
        try:
            shared = bool(options.get("scheduler"))
            scratch = stack.enter_context(scratch_folder("graf2rdf-", shared=shared))
        except OSError as error:
            raise failure("cannot-write", f"cannot make a scratch folder: {error}") from None
        format, found = _find(source, {**options, "base": base}, scratch, log)
        note_unused_options(format, options, log)
        for fault in found.failures:
            fail(fault)
        yield Corpus(format, found, base or found.base or DEFAULT_BASE, path_of(source))


def _find(source: Input, options: Options, scratch: Path, log: Log) -> tuple[Format, Found]:
    claiming = [format for format in readable() if format.claims(source)]
    path = path_of(source)
    if not (claiming or path):
        raise TypeError(f"a source is a path, a URL or an rdflib graph, not a {type(source)}")
    if path and not (path.is_dir() or path.is_file()):
        raise failure("no-input", "there is no such file or folder", source)
    if path and path.is_file() and (archive := archive_kind(path)):
        raise failure("no-corpus", f"this is {archive}", source, advice=_UNPACK)
    for format in claiming or readable():
        search = Search(source, options, scratch, Log())
        if format.find and (found := format.find(search)):
            log.merge(search.log)
            return format, found
    assert path, "a reader that claims a source finds a corpus in it, or says why not"
    raise _not_a_corpus(path, source)


def note_unused_options(used: Format | None, options: Options, log: Log) -> None:
    """`used` is None where no reader runs, as for a query on a store."""
    for format in readable():
        if format is not used and format.reading_options:
            for declared in options_in(format.reading_options):
                if options.get(declared.name) not in (None, declared.option.default):
                    message = (
                        f"{declared.flags[0]} has no effect on input that is not {format.title}"
                    )
                    log.add("option-unused", message)


def _not_a_corpus(path: Path, shown: object) -> Graf2RdfError:
    titles = either(format.title for format in readable())

    def refusal(message: str, line: int | None = None) -> Graf2RdfError:
        return failure("no-corpus", message, shown, line, advice=f"Give {inputs_in_words()}.")

    if path.is_dir():
        for file in sorted(filter(Path.is_file, path.iterdir())):
            if archive := archive_kind(file):
                message = f"the folder holds no {titles}, but {file.name} is {archive}"
                return failure("no-corpus", message, shown, advice=_UNPACK)
        return refusal(f"the folder holds no {titles}")
    if root := sniff_root(path, shown):
        parse_xml(read_xml(path, shown), shown)  # if it is ill-formed, that says more
        return refusal(f"this is XML, but its root <{root[1]}> is not {titles}", 1)
    with suppress(OSError):
        if not path.stat().st_size:
            return refusal("the file is empty")
    return refusal(f"this is not {titles}", 1)


def inputs_in_words() -> str:
    *first, last = (format.inputs for format in readable())
    return f"a corpus folder, {', '.join(first)}, or {last}"
