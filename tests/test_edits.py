"""What a user does to the RDF shows in the XML."""

import pytest
from support import EXAMPLE, STANDARD, Rdf, case, content, document, graph, xpath

import graf2rdf

PENN = "written/fleas-penn"


@pytest.fixture
def rdf(tmp_path):
    return Rdf(EXAMPLE, tmp_path)


@pytest.fixture
def talk(tmp_path):
    return Rdf(STANDARD, tmp_path)


def replace(subject, predicate, value):
    return f"DELETE WHERE {{ {subject} {predicate} ?old }}; INSERT DATA {{ {subject} {predicate} {value} }};"


def counts(path):
    return {usage.get("label"): usage.get("occurs") for usage in xpath(path, "//g:labelUsage")}


def test_a_changed_feature_is_the_only_difference(rdf):
    back, log = rdf.after(replace(f"<{PENN}#penn-a1>", "f:msd", '"<&\\"\\n>"'))
    assert xpath(back / f"{PENN}.xml", "//g:a[@xml:id='penn-a1']//g:f[@name='msd']/@value") == [
        '<&"\n>'
    ]
    assert graf2rdf.diff(EXAMPLE, back).count == 1
    assert not log.cases


def test_label_counts_follow_a_change_and_a_deletion(rdf):
    edits = replace("<written/ferry-ne#ne-a0>", "graf:label", '"city"')
    back, _ = rdf.after(edits + f"DELETE WHERE {{ <{PENN}#penn-a0> ?p ?o }}")
    assert counts(back / "written/ferry-ne.xml") == {"date": "1", "org": "1", "city": "1"}
    assert counts(back / f"{PENN}.xml") == {"tok": "18"}


def test_an_old_miscount_stays_until_its_label_is_touched(tmp_path):
    header = '<labelsDecl><labelUsage label="a" occurs="9"/><labelUsage label="b" occurs="9"/></labelsDecl>'
    body = '<node xml:id="n"/>' + "".join(f'<a xml:id="{x}" label="{x}" ref="n"/>' for x in "abc")
    rdf = Rdf(document(tmp_path / "in", x=graph(body, header)), tmp_path)
    back, _ = rdf.after(
        'INSERT DATA { <doc-x#new> a graf:Annotation ; graf:label "b" ; graf:annotates <doc-x#n> }'
    )
    assert counts(back / "doc-x.xml") == {"a": "9", "b": "2"}


@pytest.mark.parametrize(
    ("subject", "id"), [(f"<{PENN}#mine>", "mine"), ("<urn:x:mine>", "mine"), ("_:b", None)]
)
def test_an_addition_under_any_name_is_written_last(rdf, subject, id):
    back, log = rdf.after(f"""INSERT DATA {{ {subject} a graf:Annotation ; graf:layer <{PENN}> ;
        graf:label "note" ; graf:annotates <{PENN}#penn-n0> ; f:sure true ; f:by [ f:name "a model" ] }}""")
    (last,) = xpath(back / f"{PENN}.xml", "/g:graph/*[last()][@label='note'][@ref='penn-n0']")
    assert {f.get("name"): f.get("value") for f in last.iter("{*}f")} == {
        "by": None,
        "name": "a model",
        "sure": "true",
    }
    assert id is None or last.get("{http://www.w3.org/XML/1998/namespace}id") == id
    assert counts(back / f"{PENN}.xml") == {"tok": "19", "note": "1"}
    assert not log.warnings


def test_a_new_layer_gets_a_file_and_an_entry(rdf):
    back, log = rdf.after("""INSERT DATA {
        <written/fleas-mood> a graf:Layer ; graf:document <written/fleas> ; graf:name "mood" .
        <written/fleas-mood#a> a graf:Annotation ; graf:label "glad" ; graf:annotates _:n .
        _:n a graf:Node ; graf:layer <written/fleas-mood> ; graf:region <written/fleas-mood#r> .
        <written/fleas-mood#r> a graf:Region ; graf:start 0 ; graf:end 2 }""")
    assert xpath(back / "written/fleas.hdr", "//g:annotation[@f.id='f.mood']/@loc") == [
        "fleas-mood.xml"
    ]
    again = Rdf(back, back.parent)
    assert again.values("?a graf:label 'glad' ; graf:annotates/graf:text ?x") == ["My"]
    assert not log.warnings
    assert not again.log.cases


def test_a_deleted_layer_takes_its_entry_along(rdf):
    back, log = rdf.after(
        "DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER CONTAINS(STR(?s), 'fleas-ne') }"
    )
    assert "written/fleas-ne.xml" not in content(back)
    assert not xpath(back / "written/fleas.hdr", "//g:annotation[@f.id='f.ne']")
    assert not log.warnings


def test_offsets_edges_order_text_and_header(rdf):
    back, _ = rdf.after(
        replace("<written/fleas-seg#seg-r0>", "graf:end", "1")
        + replace("<written/fleas-ne#ne-e0>", "graf:to", f"<{PENN}#penn-n1>")
        + replace("<written/fleas-ptb#ptb-e1>", "graf:index", "999")
        + """DELETE { ?x graf:content ?old } INSERT { ?x graf:content ?new } WHERE {
            ?x graf:content ?old BIND(REPLACE(?old, "dog", "cat") AS ?new) };
            DELETE { ?c graf:category <#FC> } INSERT { ?c graf:category <#NP> } WHERE { ?c graf:category <#FC> }"""
    )
    assert xpath(back / "written/fleas-seg.xml", "//g:region[1]/@anchors") == ["0 1"]
    assert xpath(back / "written/fleas-ne.xml", "//g:edge[1]/@to") == ["penn-n1"]
    assert xpath(back / "written/fleas-ptb.xml", "/*/*[last()]/@xml:id") == ["ptb-e1"]
    assert (back / "written/fleas.txt").read_text("utf-8").startswith("My cat has")
    assert xpath(back / "written/fleas.hdr", "//g:titleStmt/*/text()") == ["A cat in Tromsø"]
    assert xpath(back / "written/fleas.hdr", "//@catRef") == ["WR NP"]


def test_edits_win_over_what_records_the_old_form(talk):
    back, log = talk.after(
        replace("<data/talk-seg#r2>", "graf:end", "9")
        + """DELETE DATA { <data/talk-tok#n3> graf:region <data/talk-seg#r4> .
                <data/talk-tok#a1> f:gloss "name" ; f:pos "noun" };
            INSERT DATA { <data/talk-tok#n3> graf:region <data/talk-seg#r1> . <data/talk-tok#a1> f:pos "name" };
            DELETE WHERE { <data/talk-tok#a1> f:agreement ?o }"""
    )
    tokens = back / "data/talk-tok.xml"
    assert xpath(back / "data/talk-seg.xml", "//*[@xml:id='r2']/@anchors") == ["7 9"]
    assert xpath(tokens, "//*[@xml:id='n3']/*/@targets") == ["r3 r1"]
    assert xpath(tokens, "//g:f[@name='gloss']/@value") == ["Ann"]
    assert xpath(tokens, "//g:f[@name='pos'][@*[local-name()='datcat']]/@value") == ["name"]
    assert not xpath(tokens, "//@fVal")
    assert not log.warnings


def test_derived_triples_are_ignored(rdf):
    back, log = rdf.after(
        "DELETE WHERE { ?s graf:child ?o };"
        + replace(f"<{PENN}#penn-n0>", "graf:text", '"Your"')
        + replace(f"<{PENN}#penn-n0>", "graf:start", "7")
    )
    assert content(back) == content(EXAMPLE)
    assert not log.warnings


def test_what_the_xml_cannot_hold_is_counted(rdf):
    back, log = rdf.after(f"""INSERT DATA {{
        <{PENN}#penn-n0> dcterms:title "mine" ; a <urn:x:Word> ; f:msd "on a node" .
        <urn:x:else> <urn:x:p> 1, 2 .
        <{PENN}#penn-a0> graf:label "word" .
        <{PENN}#lost> graf:label "has no class" }}""")
    assert log.counts == {"foreign-statements": 4, "unwritable-statements": 3}
    assert content(back) == content(EXAMPLE)


def test_a_reference_that_an_id_cannot_express_is_reported(tmp_path):
    corpus = document(
        tmp_path / "in",
        a='<node xml:id="n"/>',
        b='<node xml:id="n"/><a xml:id="x" label="l" ref="n"/>',
    )
    _, log = Rdf(corpus, tmp_path).after(replace("<doc-b#x>", "graf:annotates", "<doc-a#n>"))
    assert case(log, "unwritable-reference").id == "x"


def test_triples_written_by_hand_need_no_paths_or_indexes(tmp_path):
    (tmp_path / "own.ttl").write_text("""@prefix graf: <https://w3id.org/graf2rdf/graf#> .
        <fleas> a graf:Document . <fleas-seg> a graf:Layer ; graf:document <fleas> .
        <fleas-seg#r1> a graf:Region ; graf:layer <fleas-seg> ; graf:start 3 ; graf:end 6 .""")
    graf2rdf.convert(tmp_path / "own.ttl", tmp_path / "out", to="graf")
    assert xpath(tmp_path / "out/fleas-seg.xml", "//g:region[@xml:id='r1']/@anchors") == ["3 6"]


def test_dublin_core_that_a_user_has_added_is_counted(tmp_path):
    added = "<written/fleas> dcterms:subject <http://x.test/Dog> ; dcterms:title 'Flöhe'@de"
    assert Rdf(EXAMPLE, tmp_path).after(f"INSERT DATA {{ {added} }}")[1].counts == {
        "foreign-statements": 2
    }


def test_the_header_follows_a_path(rdf):
    back, log = rdf.after(replace("<written/fleas-ne>", "graf:path", "'c:names.xml'"))
    assert xpath(back / "written/fleas.hdr", "//*[@f.id='f.ne']/@loc") == ["../c:names.xml"]
    assert (log.warnings, graf2rdf.info(back).log.cases) == (0, [])


def test_a_location_that_is_not_the_path(rdf):
    edit = "DELETE { ?e graf:loc ?l } INSERT { ?e graf:loc 'x.xml' } WHERE { ?e graf:lists <written/fleas-ne> ; graf:loc ?l }"
    assert [(c.code, c.file) for c in rdf.after(edit)[1].cases] == [
        ("location-differs", "written/fleas-ne.xml")
    ]
