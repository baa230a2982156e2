"""The table of formats, and the options that reach both flags and functions."""

import gzip
import inspect
import re
import typing

import pytest
from support import EXAMPLE, ROOT, content, run

import graf2rdf
from graf2rdf.cli.main import cli
from graf2rdf.formats import table
from graf2rdf.formats.format import Format
from graf2rdf.formats.sources import DocumentSource, Found
from graf2rdf.model.document import Document, PrimaryText


class Poem(DocumentSource):
    size, layer_addresses = 1, ()

    def __init__(self, path):
        self.path, self.address = path, path.stem

    def content(self):
        yield self.path.read_bytes()

    def load(self, log):
        return Document(
            self.address, texts=[PrimaryText(f"{self.address}.txt", self.path.read_text("utf-8"))]
        )


def texts(unit, options, log):
    return [text.content.encode() for text in getattr(unit, "texts", ())]


@pytest.fixture(autouse=True)
def _a_format_of_one_row():
    row = Format(
        "poem",
        "Poems",
        (".poem",),
        find=lambda search: Found([Poem(path) for path in sorted(search.path.glob("*.poem"))]),
        inputs="a poem",
        to_file=texts,
        to_folder=lambda unit, *more: [
            (f"{unit.address}.poem", data) for data in texts(unit, *more)
        ],
    )
    table.FORMATS.append(row)
    yield
    table.FORMATS.remove(row)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_single_file_that_is_not_rdf(jobs, tmp_path):
    expected = b"".join(path.read_bytes() for path in sorted(EXAMPLE.rglob("*.txt")))
    for name in ("x.poem", "x.poem.gz"):
        graf2rdf.convert(EXAMPLE, tmp_path / name, jobs=jobs)
    assert (
        (tmp_path / "x.poem").read_bytes()
        == gzip.decompress((tmp_path / "x.poem.gz").read_bytes())
        == expected
    )
    assert run("convert", EXAMPLE, "-o", "-", "--to", "poem").stdout_bytes == expected


def test_a_new_row_reaches_opening_help_and_messages(tmp_path):
    assert "no GrAF, PML, NIF, RDF, CoNLL-U, brat or Poems" in run("info", tmp_path).stderr
    assert "a poem" in " ".join(run("info", "--help").stdout.split())
    assert ", poem" in run("convert", EXAMPLE, "-o", "x", "--to", "prose").stderr
    (tmp_path / "a.poem").write_text("Fleas")
    assert graf2rdf.info(tmp_path).format == "poem"
    assert graf2rdf.query(tmp_path, "SELECT ?c { ?t graf:content ?c }").rows == [("Fleas",)]
    graf2rdf.convert(tmp_path, tmp_path / ".out", to="poem")
    assert content(tmp_path / ".out") == {"a.poem": b"Fleas"}


def test_the_options_of_the_table_are_those_of_its_rows():
    for whole, field in (
        (table.ReadingOptions, "reading_options"),
        (table.WritingOptions, "writing_options"),
    ):
        groups = filter(None, (getattr(format, field) for format in table.FORMATS))
        assert set(whole.__annotations__) == {name for g in groups for name in g.__annotations__}


def test_no_code_outside_the_formats_names_one():
    names = "|".join(
        f.name for f in table.FORMATS if not f.syntax and f.name not in ("graf", "rdf")
    )
    test = re.compile(rf"""(==|!=| in) \(?["']({names}|graf|rdf)["']""")
    paths = (p for p in (ROOT / "graf2rdf").rglob("*.py") if "formats" not in p.parts)
    assert [path.name for path in paths if test.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize("name", [n for n in cli.commands if n in graf2rdf.__all__])
def test_each_option_of_a_function_is_a_flag_with_its_default(name):
    parameters = inspect.signature(getattr(graf2rdf, name)).parameters
    flags = {flag.name: flag for flag in cli.commands[name].params}
    for option in parameters.values():
        if option.kind is option.KEYWORD_ONLY and option.name not in ("progress", "ready"):
            assert option.name in flags
            assert not option.default or option.default in (
                option.empty,
                flags[option.name].default,
            )
            assert typing.get_origin(option.annotation) is not typing.Annotated


def test_a_wrong_option_is_refused_before_any_work():
    with pytest.raises(TypeError, match=r"info\(\) got an unexpected keyword argument 'link'"):
        graf2rdf.info("gone", link=True)
    with pytest.raises(graf2rdf.Graf2RdfError, match="offsets must be one of codepoints, utf16"):
        graf2rdf.info("gone", offsets="words")
