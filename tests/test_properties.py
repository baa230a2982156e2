"""Generated corpora and mutated files. Every run tries the same cases."""

import contextlib
import random
import re
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from support import EXAMPLE, NS, STANDARD, XML_ID, content, document, parse, round_trip

import graf2rdf
from graf2rdf.formats.graf.items import element_from
from graf2rdf.formats.graf.layer_reader import read_if_plain, read_in_general
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Layer
from graf2rdf.model.offsets import Rulers

AWKWARD = "ab1#%/@:.<>&\"'\\{}|^`~-=é\u0301😀\u200f"
ids = st.sampled_from(["a", "b", "c"]) | st.text(AWKWARD, min_size=1, max_size=4)
names = st.text(AWKWARD + " \t\n\r\u2028\x85\xa0", max_size=5)
id_lists = st.lists(ids, max_size=3).map(" ".join)
offsets = st.lists(st.sampled_from(["0", "1", "2", "07", "99", "1.5", "3,4"]), max_size=3).map(
    " ".join
)


def element(name, attributes, children=None, text=None):
    def build(attributes, children, text):
        made = etree.Element(f"{{{NS}}}{name}", attributes, nsmap={None: NS})
        made.extend(
            etree.fromstring(child, etree.XMLParser(collect_ids=False)) for child in children
        )
        made.text = text
        return etree.tostring(made)

    children = st.just([]) if children is None else children
    return st.builds(
        build,
        st.fixed_dictionaries({}, optional=attributes),
        children,
        st.none() if text is None else text,
    )


def structures(values):
    features = (
        element("f", {"name": ids, "value": names})
        | element("f", {"name": names}, text=names)
        | element("f", {"name": names, XML_ID: ids}, st.lists(values, max_size=2))
    )
    return element("fs", {"type": names}, st.lists(features, max_size=3))


values = st.recursive(
    element("symbol", {"value": names}) | element("string", {}, text=names),
    lambda inner: structures(inner) | element("vColl", {"org": names}, st.lists(inner, max_size=2)),
    max_leaves=4,
)
items = st.one_of(
    element("anchor", {XML_ID: ids, "value": offsets, "anchor.id": ids}),
    element("region", {XML_ID: ids, "anchors": offsets, "refs": id_lists, "anchor.id": ids}),
    element("node", {XML_ID: ids}, st.lists(element("link", {"targets": id_lists}), max_size=2)),
    element("edge", {XML_ID: ids, "from": ids, "to": ids, "weight": names}),
    element(
        "a",
        {XML_ID: ids, "label": names, "ref": ids, "as": names},
        st.lists(structures(values), max_size=2),
    ),
)
layers = element("graph", {}, st.lists(items, max_size=6)).map(bytes.decode)


@settings(max_examples=150)
@given(
    st.text(max_size=6),
    layers,
    layers,
    st.sampled_from(["nq", "ttl", "rdf", "jsonld"]),
    st.sampled_from(["codepoints", "bytes"]),
)
def test_any_graph_comes_back(text, first, second, extension, unit):
    with tempfile.TemporaryDirectory() as folder:
        corpus = document(Path(folder, "in"), text, x=first, y=second)
        back, _ = round_trip(corpus, Path(folder), extension, offsets=unit)
        assert content(back) == content(corpus)
        assert graf2rdf.diff(corpus, back).same


PIECES = [b"", b" ", b"\n", b'"', b"'", b"<", b">", b"/", b"&", b"&amp;", b"&#0;", b"&#x41;", b"\xff", b"\0", b"\t", b"-", b"9" * 30,
          b"<!-- c -->", b"<fs/>", b"<a/>", b"]]>", b' x="1"', b"#", b"%", b"\\", b"..", b"_:b", b"@en"]  # fmt: skip


def mutated(data, chance):
    for _ in range(chance.choice([1, 1, 2])):
        values = [found.span(1) for found in re.finditer(rb'["<#]([^"<>#\n]*)[">]', data)]
        start, end = chance.choice(values)
        match chance.randrange(4):
            case 0:  # a stray piece anywhere
                start = chance.randrange(len(data))
                data = data[:start] + chance.choice(PIECES) + data[start + chance.randrange(3) :]
            case 1:  # a line lost or repeated
                lines = data.split(b"\n")
                lines[chance.randrange(len(lines))] = chance.choice([b"", chance.choice(lines)])
                data = b"\n".join(lines)
            case 2:
                data = data[:start] + chance.choice(PIECES) + data[end:]
            case 3:  # one value in the place of another
                data = data[:start] + data[slice(*chance.choice(values))] + data[end:]
    return data


def test_mutated_graf_raises_only_our_errors_and_else_comes_back(standard, tmp_path):
    chance, survivors = random.Random(1), 0
    files = sorted(path for path in standard.rglob("*") if path.suffix in (".xml", ".hdr"))
    for _ in range(500):
        path = chance.choice(files)
        original = path.read_bytes()
        path.write_bytes(mutated(original, chance))
        try:
            graf2rdf.convert(standard, tmp_path / "x.ttl", force=True)
        except graf2rdf.Graf2RdfError:
            pass
        else:
            survivors += 1
            graf2rdf.convert(tmp_path / "x.ttl", tmp_path / "back", to="graf", force=True)
            if parses(path):  # else it was passed over, with a warning
                returned = content(tmp_path / "back")
                assert returned == {
                    name: shape for name, shape in content(standard).items() if name in returned
                }
        path.write_bytes(original)
    assert 100 < survivors < 450


def parses(path):
    with contextlib.suppress(etree.XMLSyntaxError):
        return parse(path) is not None
    return False


def test_mutated_rdf_raises_only_our_errors_and_else_gives_xml(tmp_path):
    chance, survivors = random.Random(2), 0
    graf2rdf.convert(STANDARD, tmp_path / "clean.nt")
    for _ in range(500):
        (tmp_path / "x.nt").write_bytes(mutated((tmp_path / "clean.nt").read_bytes(), chance))
        with contextlib.suppress(graf2rdf.Graf2RdfError):
            graf2rdf.convert(tmp_path / "x.nt", tmp_path / "back", to="graf", force=True)
            survivors += bool(content(tmp_path / "back"))
    assert 100 < survivors < 500


def described(layer):
    def tree(e):
        return e.name, e.attributes, e.text, [tree(child) for child in e.children], e.spelling

    items = [tree(element_from(item, Rulers(Document("")))) for item in layer.items]
    return items, layer.header and tree(layer.header), layer.spelling, layer.attributes


@pytest.mark.parametrize("name", ["ferry-penn", "ferry-ptb", "ferry-s"])
def test_the_plain_reader_accepts_only_what_the_general_one_reads_alike(name):
    chance, accepted = random.Random(3), 0
    original = (EXAMPLE / "written" / f"{name}.xml").read_bytes()
    as_text = re.sub(rb' value="([^"]*)"/>', rb">\1</f>", original)
    for data in (
        original,
        as_text,
        *(mutated(chance.choice([original, as_text]), chance) for _ in range(1000)),
    ):
        plain, general = Layer("x", "x", "x"), Layer("x", "x", "x")
        if read_if_plain(data, plain):
            accepted += 1
            read_in_general(data, general, graf2rdf.Log())
            assert described(plain) == described(general)
        else:
            assert data not in (original, as_text)
    assert accepted > 50


@pytest.mark.parametrize("form", ['<f name="x" value="{}"/>', '<f name="x">{}</f>'])
@pytest.mark.parametrize("value", ["&", "a & b;", "&amp", "&nbsp;", "&#;", "&#X41;", "&#0;"])
def test_the_plain_reader_leaves_a_bad_reference_to_the_general_one(form, value):
    def is_plain(value):
        data = f'<graph><a label="x" ref="n"><fs>{form.format(value)}</fs></a></graph>'
        return read_if_plain(data.encode(), Layer("x", "x", "x"))

    assert (is_plain("&amp;&#x41;"), is_plain(value)) == (True, False)
