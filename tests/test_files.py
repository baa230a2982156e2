"""Finding the files of a corpus, and reading them as people save them."""

import gzip
import unicodedata

import pytest
from support import EXAMPLE, Rdf, case, content, document, edit, graph, round_trip, run

import graf2rdf


def declaring(encoding):
    return lambda text: text.replace("UTF-8", encoding, 1).encode(encoding)


SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": declaring("UTF-16"),
    "utf-16 with no mark": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16-be"),
    "utf-16 that claims utf-8": lambda text: text.encode("utf-16"),
    "utf-8 that claims utf-16": lambda text: text.replace("UTF-8", "UTF-16").encode(),
    "code page": declaring("windows-1252"),
    "multi-byte code page": declaring("gb18030"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "blank lines first": lambda text: b"\xef\xbb\xbf\r\n  \n" + text.encode(),
    "long comment first": lambda text: text.replace(
        "?>", f"?><!-- <a> {'x' * 9000} -->", 1
    ).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "single quotes": lambda text: text.replace('"', "'").encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_xml_gives_the_same_rdf_however_it_is_saved(example, save, tmp_path):
    for path in (*example.rglob("*.xml"), *example.rglob("*.hdr")):
        path.write_bytes(save(path.read_text("utf-8")))
    assert not graf2rdf.convert(example, tmp_path / "a.nq").log.cases
    graf2rdf.convert(EXAMPLE, tmp_path / "b.nq")
    assert (tmp_path / "a.nq").read_bytes() == (tmp_path / "b.nq").read_bytes()


def test_renamed_and_packed_files_keep_their_iris_and_paths(example, tmp_path):
    folder = example / "written"
    (folder / "fleas-ne.xml").rename(folder / "fleas-ne.XML")
    (folder / "fleas.hdr").rename(folder / "fleas.HDR")
    (folder / "fleas-s.xml.gz").write_bytes(gzip.compress((folder / "fleas-s.xml").read_bytes()))
    (folder / "fleas-s.xml").unlink()
    back, log = round_trip(example, tmp_path)
    assert (graf2rdf.diff(EXAMPLE, example).same, log.cases) == (True, [])
    assert content(back) == content(example)
    assert (back / "written/fleas-s.xml.gz").read_bytes()[:2] == b"\x1f\x8b"


@pytest.mark.parametrize(
    "loc",
    [
        "mé layers\\doc-x.xml",
        "./m%C3%A9%20layers/doc-x.xml",
        unicodedata.normalize("NFD", "mé layers/doc-x.xml"),
    ],
)
def test_locations_from_other_systems(loc, tmp_path):
    corpus = document(tmp_path / "in", x='<node xml:id="n"/>')
    (corpus / "mé layers").mkdir()
    (corpus / "doc-x.xml").rename(corpus / "mé layers/doc-x.xml")
    edit(corpus / "doc.hdr", "doc-x.xml", loc)
    rdf = Rdf(corpus, tmp_path)
    assert (rdf.values("?x a graf:Node"), rdf.log.cases) == (["m%C3%A9%20layers/doc-x#n"], [])
    assert content(rdf.after("")[0]) == content(corpus)


TOKEN = '<region xml:id="r" anchors="{}"/><node xml:id="n"><link targets="r"/></node><a label="tok" ref="n"><fs><f name="string" value="café"/></fs></a>'  # fmt: skip


@pytest.mark.parametrize(
    ("encoding", "options"),
    [
        ("utf-8-sig", {}),
        ("utf-16", {}),
        ("utf-32", {}),
        ("cp1252", {"text_encoding": "windows-1252"}),
        ("utf-16-be", {"text_encoding": "utf-16"}),
    ],
)
def test_text_keeps_its_encoding_and_mark(encoding, options, tmp_path):
    corpus = document(tmp_path / "in", "Un\r\ncafé".encode(encoding), x=TOKEN.format("4 8"))
    rdf = Rdf(corpus, tmp_path, **options)
    assert (rdf.values("?n graf:text ?x"), rdf.log.cases) == (["café"], [])
    assert content(rdf.after("")[0]) == content(corpus)


def test_the_resource_header_may_declare_the_encoding(example, tmp_path):
    edit(
        example / "resource-header.xml",
        'encoding="utf-8" extension="txt"',
        'encoding="ISO-8859-1" extension="txt"',
    )
    text = example / "written/fleas.txt"
    text.write_bytes(text.read_text("utf-8").encode("latin-1"))
    assert (
        Rdf(example, tmp_path).values("?n graf:text ?x FILTER STRSTARTS(?x, 'Zoë') ?n graf:end 21")
        == ["Zoë"] * 2
    )


@pytest.mark.parametrize(
    ("data", "offset"), [("Un\r\ncafé!".encode("cp1252"), 7), ("Un cafe".encode("utf-16-le"), 1)]
)
def test_text_that_does_not_decode_travels_as_bytes(data, offset, tmp_path):
    corpus = document(tmp_path / "in", data, x=TOKEN.format("4 8"))
    result = run("convert", corpus, "-o", tmp_path / "x.nt")
    assert result.exit_code == 0
    assert f"byte {offset} " in result.stderr
    assert "--text-encoding" in result.stderr
    assert "graf#text>" not in (tmp_path / "x.nt").read_text()
    assert content(round_trip(corpus, tmp_path)[0]) == content(corpus)


@pytest.mark.parametrize(("unit", "anchors"), [("utf16", "3 7"), ("bytes", "5 10")])
def test_offsets_become_code_points_and_come_back(unit, anchors, tmp_path):
    odd = '<region xml:id="half" anchors="1 3"/><region xml:id="past" anchors="0 99"/>'
    corpus = document(tmp_path / "in", "😀 café au lait", x=TOKEN.format(anchors) + odd)
    rdf = Rdf(corpus, tmp_path, offsets=unit)
    assert rdf.values("?n graf:start 2 ; graf:end 6 ; graf:text ?x") == ["café"]
    assert rdf.log.counts == {"bad-region": 2}
    assert content(rdf.after("")[0]) == content(corpus)
    assert f"--offsets {unit}" in case(Rdf(corpus, tmp_path).log, "suspect-offsets").message


def test_line_ends_that_were_changed_are_noticed(tmp_path):
    corpus = document(tmp_path / "in", "Un\r\ncafé", x=TOKEN.format("3 7"))
    assert "CRLF" in case(Rdf(corpus, tmp_path).log, "suspect-offsets").message


def test_unlisted_files_are_grouped_by_name(example, tmp_path):
    for name in ("written/fleas-extra.xml", "solo-a.xml", "solo-b.xml", "alone.xml"):
        (example / name).write_text(graph(""))
    (example / "solo.txt").write_text("A text")
    (example / "notes.xml").write_text("<notes/>")
    rdf = Rdf(example, tmp_path)
    assert rdf.log.counts == {"unlisted-file": 4, "not-graf": 1}
    assert rdf.values("?l graf:name 'extra' ; graf:document ?x") == ["written/fleas"]
    assert rdf.values("?l graf:document/graf:primaryText/graf:content 'A text' ; graf:name ?x") == [
        "a",
        "b",
    ]
    assert rdf.values("<alone> graf:document ?x") == ["alone@document"]
    (example / "notes.xml").unlink()
    assert content(rdf.after("")[0]) == content(example)


def test_files_that_would_share_an_iri_keep_their_extensions(tmp_path):
    corpus = document(tmp_path / "in", x="")
    (corpus / "doc.xml").write_text(graph(""))
    assert Rdf(corpus, tmp_path).values("?x graf:document <doc.hdr>") == ["doc-x", "doc.xml"]


@pytest.mark.parametrize(
    ("source", "options", "layers"),
    [
        ("written/ferry-ne.xml", {}, ["ferry-ne", "ferry-penn", "ferry-seg"]),
        ("spoken/quay.hdr", {}, ["quay-turn"]),
        ("spoken/quay.hdr", {"root": EXAMPLE}, ["spoken/quay-turn"]),
        ("spoken", {"root": EXAMPLE}, ["spoken/quay-turn"]),
    ],
)
def test_part_of_a_corpus_as_input(source, options, layers, tmp_path):
    rdf = Rdf(EXAMPLE / source, tmp_path, **options)
    assert (rdf.values("?x a graf:Layer"), rdf.log.warnings) == (layers, 0)
    # Without the resource header, only the recording's extension says that these anchors are times.
    assert list(rdf.log.counts) == ["anchors-inferred"] * (layers == ["quay-turn"])
    assert bool(rdf.values("?x a graf:ResourceHeader")) == bool(options)


def test_a_resource_header_stands_for_its_corpus():
    assert graf2rdf.diff(EXAMPLE / "resource-header.xml", EXAMPLE).same
