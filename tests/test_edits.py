"""What a user does to the RDF shows in the XML."""

import pytest
import rdflib
from support import EXAMPLE, NS, STANDARD, Rdf, case, content, document, graph, xpath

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


def warnings_of(log):
    return {found.code for found in log.cases if found.severity == "warning"}


def again(rdf):
    """The edited RDF after a conversion from RDF to RDF."""
    return Rdf(rdf.scratch / "edited.nq", rdf.scratch)


NEW_NODE = f"<{PENN}#new> a graf:Node ; graf:layer <{PENN}>"


@pytest.mark.parametrize(
    ("update", "fact"),
    [
        (f"INSERT DATA {{ {NEW_NODE} ; graf:child <{PENN}#penn-n0> }}", "graf:Edge"),
        (f"INSERT DATA {{ {NEW_NODE} . <{PENN}#penn-n0> graf:child <{PENN}#new> }}", "graf:Edge"),
        (f"INSERT DATA {{ {NEW_NODE} . <{PENN}> graf:root <{PENN}#new> }}", "graf:Root"),
        (f"INSERT DATA {{ {NEW_NODE} ; graf:start 7 ; graf:end 10 }}", "graf:region"),
        (f"INSERT DATA {{ <{PENN}#penn-a0> graf:text 'on an annotation' }}", "graf:content"),
        (replace(f"<{PENN}>", "graf:name", "'tokens'"), "graf:fileType"),
    ],
)
def test_a_derived_triple_that_cannot_be_stale_is_warned_of(rdf, update, fact):
    assert fact in case(rdf.after(update)[1], "derived-edited").message


@pytest.mark.parametrize(
    ("update", "stale"),
    [
        (replace("<written/fleas-seg#seg-r0>", "graf:end", "1"), "graf:text"),
        ("DELETE WHERE { <written/fleas-ptb#ptb-e1> ?p ?o }", "graf:child"),
        (replace("<spoken/quay-turn#turn-r0>", "graf:anchors", "'0 1.5'"), "graf:endTime"),
        ("DELETE { ?t graf:content ?c } INSERT { ?t graf:content 'New' } WHERE { ?t a graf:Title ; graf:content ?c }", "dcterms:title"),
        ("DELETE { ?l ?p ?o } WHERE { ?l a graf:Language ; ?p ?o }", "dcterms:language"),
        ("DELETE { ?e graf:fileType <#f.ne> } INSERT { ?e graf:fileType <#f.names> } WHERE { ?e graf:lists <written/fleas-ne> }", "graf:name"),
    ],
)  # fmt: skip
def test_an_ordinary_edit_passes_strict_and_what_it_makes_stale_goes(rdf, update, stale):
    back, log = rdf.after(update)
    assert any(stale in found.message for found in log.cases if found.code == "derived-stale")
    assert not log.warnings
    pattern = f"SELECT * {{ ?s {stale} ?o }}"
    assert (
        set(again(rdf).rows(pattern))
        == set(Rdf(back, rdf.scratch).rows(pattern))
        != set(rdf.rows(pattern))
    )


ADDED = f"""INSERT DATA {{ <written/fleas> dcterms:title "Second" ; dcterms:language "de" ;
        dcterms:creator [ <urn:x:name> "a model"@en ] .
    <{PENN}#penn-a0> f:conf 0.9 ; f:gloss "mein"@de ; graf:label "word" ; <urn:x:like> <written/ferry> .
    <urn:x:mine> a graf:Node, <urn:x:Mine> ; graf:layer <{PENN}> . <urn:x:me> <urn:x:made> <urn:x:mine> }}"""


@pytest.mark.parametrize("extension", ["nq", "ttl", "jsonld"])
def test_from_rdf_to_rdf_all_that_was_added_is_kept(rdf, extension, tmp_path):
    def triples(path):
        graph = rdflib.Dataset(default_union=True).parse(path).triples((None, None, None))
        return {
            tuple("_" if isinstance(t, rdflib.BNode) else t for t in triple) for triple in graph
        }

    assert warnings_of(rdf.after(ADDED)[1]) == {"foreign-statements", "unwritable-statements"}
    log = graf2rdf.convert(tmp_path / "edited.nq", tmp_path / f"x.{extension}", strict=True).log
    given, kept = triples(tmp_path / "edited.nq"), triples(tmp_path / f"x.{extension}")
    assert given - kept == set()
    assert [p.fragment for _, p, _ in kept - given] == ["index"]
    assert list(log.counts) == ["statements-adjusted"]


def test_what_was_added_moves_to_another_base(rdf, tmp_path):
    rdf.after(ADDED)
    query = "SELECT ?a ?d { ?a <urn:x:like> ?d ; f:conf 0.9 ; graf:annotates [] }"
    assert graf2rdf.query(tmp_path / "edited.nq", query, base="http://x.test/").rows == [
        (f"http://x.test/{PENN}#penn-a0", "http://x.test/written/ferry")
    ]


@pytest.mark.parametrize("options", [{}, {"align": "s:penn"}, {"link": True}])
def test_a_query_sees_the_same_additions_whatever_is_derived(rdf, options, tmp_path):
    rdf.after(ADDED)
    query = "SELECT ?t { <written/fleas> dcterms:title ?t } ORDER BY ?t"
    assert graf2rdf.query(tmp_path / "edited.nq", query, **options).rows == [
        ("A dog in Tromsø",),
        ("Second",),
    ]


def test_a_tag_that_no_longer_holds_is_dropped(tmp_path):
    rdf = Rdf(EXAMPLE, tmp_path, link=True, align="s:penn")
    assert not rdf.after("")[1].cases
    assert (
        "graf:tag"
        in case(
            rdf.after(replace(f"<{PENN}#penn-a1>", "f:msd", "'VB'"))[1], "derived-stale"
        ).message
    )
    tagged = "SELECT ?a { ?a f:string 'dog' ; graf:tag/a olia:Noun ; graf:layer/graf:name 'penn' }"
    assert (
        len(graf2rdf.query(tmp_path / "edited.nq", tagged).rows) == 1 == len(rdf.rows(tagged)) - 1
    )


def test_a_blank_node_is_no_label(rdf):
    back, log = rdf.after(replace(f"<{PENN}#penn-a0>", "graf:label", "[]"))
    assert "graf:label" in case(log, "unwritable-statements").message
    assert xpath(back / f"{PENN}.xml", "//*[@xml:id='penn-a0']/@label") == []


def test_both_spellings_of_a_feature_are_one_name(tmp_path):
    body = (
        '<node xml:id="n"/><a xml:id="a" label="l" ref="n"><fs><f name="číslo" value="1"/></fs></a>'
    )
    back, _ = Rdf(document(tmp_path / "in", x=body), tmp_path).after(
        "INSERT DATA { <doc-x#a> f:číslo '1', '2' }"
    )
    assert xpath(back / "doc-x.xml", "//g:f[@name='číslo']/@value") == ["1", "2"]


@pytest.mark.parametrize(
    ("subject", "path"),
    [("<written/fleas#@text>", "texts/a.txt"), ("<written/fleas>", "headers/fleas.hdr")],
)
def test_a_moved_file_is_still_found(rdf, subject, path):
    back, log = rdf.after(replace(subject, "graf:path", f"'{path}'"))
    found = graf2rdf.info(back)
    assert ((back / path).is_file(), log.warnings, found.log.cases) == (True, 0, [])
    assert found.total == graf2rdf.info(EXAMPLE).total


@pytest.mark.parametrize(
    "more", ["", "; graf:dependsOn <written/fleas-seg>", "; graf:path 'written/fleas-mood.xml'"]
)
def test_a_new_layer_leaves_the_corpus_valid(rdf, more):
    back, log = rdf.after(f"""INSERT DATA {{
        <written/fleas-mood> a graf:Layer ; graf:document <written/fleas> ; graf:name "mood" {more} .
        <written/fleas-mood#a> a graf:Annotation ; graf:label "glad" ; graf:space <#feelings> ;
            graf:annotates <{PENN}#penn-n1> }}""")
    needed = {"f.penn", *(["f.seg"] if "dependsOn" in more else [])}
    assert set(xpath(back / "written/fleas-mood.xml", "//g:dependsOn/@ann.id")) == needed
    assert (log.warnings, graf2rdf.validate(back).findings) == (0, [])


@pytest.fixture
def declared(tmp_path):
    """A text beyond ASCII, whose encoding and anchor type the resource header declares."""
    corpus = document(tmp_path / "in", "Zoë has fleas", x='<region xml:id="r" anchors="4 7"/>')
    (corpus / "resource.xml").write_text(f"""<resourceHeader xmlns="{NS}"><resourceDesc>
        <fileStruct><fileType xml:id="f.text" medium="text"/>
        <fileType xml:id="f.x" f.suffix="x" required="no"/></fileStruct>
        <media><medium xml:id="text" type="text/plain" encoding="utf-8"/></media>
        <anchorTypes><anchorType xml:id="offset" medium="text" default="yes"/></anchorTypes>
        </resourceDesc></resourceHeader>""")
    return Rdf(corpus, tmp_path)


IN_BYTES = replace("<#offset>", "graf:href", "'http://x.test/byte-offset'")


@pytest.mark.parametrize(
    ("update", "remedy"),
    [
        (replace("<#text>", "graf:encoding", "'utf-16'"), {"text_encoding": "utf-8"}),
        (replace("<#text>", "graf:encoding", "'latin-1'"), {"text_encoding": "utf-8"}),
        (replace("<doc#@text>", "graf:encoding", "'cp1252'"), {"text_encoding": "cp1252"}),
        (IN_BYTES, {"offsets": "codepoints"}),
        (replace("<#offset>", "graf:href", "'http://x.test/token'"), {"anchor_kind": "character"}),
    ],
)
def test_a_declaration_that_the_data_does_not_follow(declared, update, remedy):
    back, log = declared.after(update)
    ((option, value),) = remedy.items()
    assert f"--{option.replace('_', '-')} {value}" in case(log, "declaration-differs").advice
    again = Rdf(back, declared.scratch, **remedy)
    assert (again.values("?t graf:content ?x"), again.values("?r graf:start ?x")) == (
        ["Zoë has fleas"],
        ["4"],
    )


@pytest.mark.parametrize(
    "update",
    [
        replace("<#text>", "graf:encoding", "'latin-1'") + replace("<doc#@text>", "graf:encoding", "'latin-1'"),
        IN_BYTES + replace("<doc>", "graf:offsets", "'bytes'"),
    ],
)  # fmt: skip
def test_a_declaration_that_is_edited_with_its_data(declared, update):
    back, log = declared.after(update)
    again = Rdf(back, declared.scratch)
    assert (log.warnings, again.log.warnings, again.values("?r graf:start ?x")) == (0, 0, ["4"])


def test_the_locations_follow_a_header_that_moves_down(tmp_path):
    corpus = document(tmp_path / "in", x='<node xml:id="n"/>')
    more = (
        '<primaryData loc="../tapes/a.wav"/><primaryData loc="https://x.test/a.wav"/><annotations>'
    )
    (corpus / "doc.hdr").write_text((corpus / "doc.hdr").read_text().replace("<annotations>", more))
    rdf = Rdf(corpus, tmp_path)
    back, _ = rdf.after(replace("<doc>", "graf:path", "'sub/doc.hdr'"))
    moved = ["../doc.txt", "../../tapes/a.wav", "https://x.test/a.wav", "../doc-x.xml"]
    assert xpath(back / "sub/doc.hdr", "//@loc") == moved
    assert again(rdf).values("?e graf:loc ?x") == sorted(moved)


@pytest.mark.parametrize(
    "use", ["[] a graf:Edge ; graf:from <written/fleas-x#penn-n1> ; graf:to", "[] a graf:Annotation ; graf:label 'l' ; graf:annotates"]
)  # fmt: skip
def test_a_new_item_yields_an_id_that_would_be_ambiguous(rdf, use):
    back, log = rdf.after(f"""INSERT DATA {{
        <written/fleas-x> a graf:Layer ; graf:document <written/fleas> .
        <written/fleas-x#penn-n1> a graf:Node . <written/fleas-x#ne-n0> a graf:Node .
        {use} <{PENN}#penn-n1> ; graf:layer <written/fleas-x> }}""")
    assert xpath(back / "written/fleas-x.xml", "//g:node/@xml:id") == ["ne-n0", "penn-n1-2"]
    found = Rdf(back, rdf.scratch)
    assert (log.warnings, found.log.cases) == (0, [])
    assert found.values("?i graf:layer <written/fleas-x> ; graf:to|graf:annotates ?x") == [
        f"{PENN}#penn-n1"
    ]
    assert again(rdf).values("<written/fleas-x#penn-n1> graf:id ?x") == ["penn-n1-2"]


def test_what_is_added_to_an_old_layer_is_declared(rdf):
    spaces = set(rdf.values("?x a graf:AnnotationSpace"))
    space = min(spaces - set(rdf.values(f"?a graf:layer <{PENN}> ; graf:space ?x")))
    note = "a graf:Annotation ; graf:label 'l' ; graf:annotates <written/fleas-s#s-n0>"
    back, log = rdf.after(f"INSERT DATA {{ <{PENN}#new> {note} ; graf:space <{space}> }}")
    assert (log.warnings, graf2rdf.validate(back).findings) == (0, [])
    assert graf2rdf.diff(back, again(rdf).scratch / "store.nt").count == 0
    log = rdf.after(f"INSERT DATA {{ <{PENN}#newer> {note} ; graf:space <#unheard> }}")[1]
    assert "'unheard'" in case(log, "incomplete-addition").message


NEW_DOCUMENT = """INSERT DATA { <new> a graf:Document ; graf:resource <> ; graf:primaryText <new#@text> .
    <new#@text> a graf:PrimaryText ; graf:content "Hi" . <new-seg> a graf:Layer ; graf:document <new> .
    <new-seg#r> a graf:Region ; graf:start 0 ; graf:end 2 }"""


def test_a_new_document_gets_a_header(declared):
    back, log = declared.after(NEW_DOCUMENT)
    assert xpath(back / "new.hdr", "//@loc") == ["new.txt", "new-seg.xml"]
    assert (log.warnings, graf2rdf.info(back).log.cases) == (0, [])
    findings = [f for f in graf2rdf.validate(back).findings if "new" in str(f.file)]
    assert {f.rule for f in findings} <= {"header-parts"}  # metadata is not made up


def test_a_new_document_that_lacks_a_required_layer(declared):
    _, log = declared.after(replace("<#f.x>", "graf:required", "true") + NEW_DOCUMENT)
    assert case(log, "incomplete-addition").message.endswith("requires: f.x")


@pytest.mark.parametrize(
    "more",
    [
        "graf:index 999",
        "graf:index 0",
        "graf:index 999 ; graf:region <written/fleas-seg#seg-r0>",
        f"graf:index 2 ; graf:region <written/fleas-seg#seg-r0> . [] a graf:Annotation ; graf:layer <{PENN}> ; graf:label 'l' ; graf:annotates <{PENN}#new>",
    ],
)
def test_a_copied_node_is_new_though_it_has_an_index(rdf, more):
    _, log = rdf.after(
        f"INSERT DATA {{ {NEW_NODE} ; graf:child <{PENN}#penn-n1> ; graf:start 7 ; {more} }}"
    )
    assert log.counts["derived-edited"] == 2


@pytest.mark.parametrize(
    ("derived", "fact", "old"),
    [
        ("dcterms:title", "graf:content", "A dog in Tromsø"),
        ("dcterms:language", "graf:iso639", "en"),
    ],
)
def test_an_added_value_beside_a_stale_one(rdf, derived, fact, old):
    def corrected(predicate):
        return f"DELETE {{ ?s {predicate} '{old}' }} INSERT {{ ?s {predicate} 'eng' }} WHERE {{ ?s {predicate} '{old}' }};"

    _, log = rdf.after(corrected(fact) + f"INSERT DATA {{ <written/fleas> {derived} 'mine' }}")
    assert '"mine"' in case(log, "derived-edited").message
    rdf.after(corrected(derived))  # as the warning advises
    assert again(rdf).values(f"<written/fleas> {derived} ?x") == ["eng", "mine"]
