"""What a round trip of the usual corpora cannot show: derived values, datatypes, order and escapes."""

import re
import shutil
from decimal import Decimal
from itertools import pairwise, permutations
from xml.sax.saxutils import escape, quoteattr

import pytest
from support import (
    PREFIXES,
    STANDARD,
    TREEBANK,
    Rdf,
    content,
    document,
    edit,
    graph,
    parse,
    round_trip,
    xpath,
)

import graf2rdf

XSD = PREFIXES["xsd"]


def regions(spans):
    return "".join(f'<region xml:id="r{n}" anchors="{a} {b}"/>' for n, (a, b) in enumerate(spans))


def tokens(spans):
    nodes = (f'<node xml:id="n{n}"><link targets="r{n}"/></node>' for n in range(len(spans)))
    return regions(spans) + "".join(nodes)


def test_next_leads_forward_in_the_text_whatever_the_order_of_the_file(tmp_path):
    words = ["My", "dog", "has", "fleas"]
    text = " ".join(words)
    spans = [re.search(word, text).span() for word in sorted(words)]
    corpus = document(tmp_path / "in", text, tok=tokens(spans), s='<node xml:id="s"/>')
    rdf = Rdf(corpus, tmp_path, align=["s:tok"])
    found = rdf.rows("SELECT ?a ?b { ?n graf:text ?a ; graf:next/graf:text ?b }")
    assert sorted(found) == sorted(pairwise(words))


def test_the_text_of_a_node_keeps_its_white_space(tmp_path):
    text, spans = "My dog\n", [(0, 3), (2, 3), (2, 7)]
    rdf = Rdf(document(tmp_path / "in", text, tok=tokens(spans)), tmp_path)
    found = rdf.rows("SELECT ?text { ?n graf:text ?text } ORDER BY ?n")
    assert found == [(text[start:end],) for start, end in spans]


def test_the_length_of_a_text_counts_code_points(tmp_path):
    text = (STANDARD / "data/talk.txt").read_bytes().decode()
    assert len(text) < len(text.encode("utf-16-le")) // 2 < len(text.encode())
    assert Rdf(STANDARD, tmp_path).values("?text graf:length ?x") == [str(len(text))]


def test_a_region_overlaps_the_earlier_one_that_reaches_into_it(tmp_path):
    spans = [(4, 10), (0, 6), (10, 16), (11, 13)]
    rdf = Rdf(document(tmp_path / "in", seg=regions(spans)), tmp_path)
    assert sorted(rdf.rows("SELECT ?a ?b { ?a graf:overlaps ?b }")) == [
        (f"doc-seg#r{n}", f"doc-seg#r{earlier}")
        for (n, (start, _)), (earlier, (first, last)) in permutations(enumerate(spans), 2)
        if first <= start < last
    ]


def test_times_are_the_first_and_the_last_anchor_as_decimals(example, tmp_path):
    turns = example / "spoken/quay-turn.xml"
    edit(turns, 'anchors="0.4 2.1"', 'anchors="0.4 1.3 2.1"')
    rows = Rdf(example, tmp_path).rows("""SELECT ?a ?b (DATATYPE(?a) AS ?s) (DATATYPE(?b) AS ?t)
        { ?r graf:startTime ?a ; graf:endTime ?b } ORDER BY ?r""")
    assert [(Decimal(start), Decimal(end), *types) for start, end, *types in rows] == [
        (Decimal(times[0]), Decimal(times[-1]), f"{XSD}decimal", f"{XSD}decimal")
        for times in map(str.split, xpath(turns, "//g:region/@anchors"))
    ]


@pytest.mark.parametrize(
    ("date", "datatype"), [("2026", "gYear"), ("2026-03", "gYearMonth"), ("2026-03-04", "date")]
)
def test_the_datatype_of_a_date_fits_its_precision(date, datatype, standard, tmp_path):
    edit(standard / "data/talk.hdr", 'iso8601="2026"', f'iso8601="{date}"')
    query = "SELECT ?d (DATATYPE(?d) AS ?type) { <data/talk> dcterms:issued ?d }"
    assert Rdf(standard, tmp_path).rows(query) == [(date, XSD + datatype)]


def test_a_layer_depends_on_each_that_it_declares(tmp_path):
    needed = ["seg", "tok"]
    entries = "".join(f'<dependsOn f.id="f.{name}"/>' for name in needed)
    own = graph("", f"<dependencies>{entries}</dependencies>")
    rdf = Rdf(document(tmp_path / "in", seg="", tok="", other="", own=own), tmp_path)
    assert rdf.values("<doc-own> graf:dependsOn/graf:name ?x") == needed


def test_added_items_are_written_in_the_order_of_their_numbers(tmp_path):
    ids = [f"n{number}" for number in range(8, 12)]
    added = "".join(f"<doc-x#{id}> a graf:Node ; graf:layer <doc-x> . " for id in ids)
    back, _ = Rdf(document(tmp_path / "in", x=""), tmp_path).after(f"INSERT DATA {{ {added} }}")
    assert xpath(back / "doc-x.xml", "//g:node/@xml:id") == ids


def test_links_come_back_in_the_order_of_the_file_and_not_of_their_ids(tmp_path):
    body = (
        '<region xml:id="r9" anchors="0 2"/><region xml:id="r10" anchors="3 6"/>'
        '<node xml:id="n"><link targets="r9 r10"/></node>'
        '<anchor xml:id="p9" value="7"/><anchor xml:id="p10" value="10"/>'
        '<region xml:id="r11" refs="p9 p10"/>'
    )
    corpus = document(tmp_path / "in", x=body)
    assert content(round_trip(corpus, tmp_path)[0]) == content(corpus)


@pytest.mark.parametrize("true", ["true", "1"])
def test_an_anchor_type_that_repeats_the_default_stays_written(true, example, tmp_path):
    turns, rdf = "spoken/quay-turn.xml", tmp_path / "corpus.nt"
    edit(example / turns, 'xml:id="turn-r1"', 'xml:id="turn-r1" anchor.id="seconds"')
    graf2rdf.convert(example, rdf)
    edit(rdf, '#explicit> "true"', f'#explicit> "{true}"', -1)  # a store may respell it
    graf2rdf.convert(rdf, tmp_path / "back", to="graf")
    assert content(tmp_path / "back")[turns] == content(example)[turns]


@pytest.mark.parametrize("extension", ["nt", "nq", "ttl", "trig"])
def test_no_unicode_line_end_cuts_a_statement(extension, tmp_path):
    line_ends = [c for c in map(chr, range(0x3000)) if len(f"a{c}b".splitlines()) == 2]
    corpus = document(tmp_path / "in", "a".join(line_ends), x="")
    back, _ = round_trip(corpus, tmp_path, extension)
    written = (tmp_path / f"trip.{extension}").read_bytes().decode()
    assert set(written) & set(line_ends) == {"\n"}
    assert content(back) == content(corpus)


def test_markup_in_the_name_of_a_feature(tmp_path):
    name = 'a<b&"c"'
    feature = f'<fs><f name={quoteattr(name)} value="v"/></fs>'
    corpus = document(tmp_path / "in", x=f'<node xml:id="n"/><a label="x" ref="n">{feature}</a>')
    assert xpath(round_trip(corpus, tmp_path)[0] / "doc-x.xml", "//g:f/@name") == [name]


def test_markup_in_the_text_of_a_pml_member(tmp_path):
    note = "R&D &amp; <b> ]]>"
    treebank = shutil.copytree(TREEBANK, tmp_path / "in")
    edit(treebank / "pes.a", parse(treebank / "pes.a").findtext("{*}note"), escape(note))
    graf2rdf.convert(treebank, tmp_path / "trees.nq")
    graf2rdf.convert(tmp_path / "trees.nq", tmp_path / "back", to="pml")
    assert parse(tmp_path / "back/pes.a").findtext("{*}note") == note
