import runpy

import pytest
from support import EXAMPLE, ROOT, Rdf, content, document, edit, round_trip, run

import graf2rdf
from graf2rdf.linking import tables
from graf2rdf.linking.owl import Models

OLIA, DC = "http://purl.org/olia/olia.owl#", "http://www.isocat.org/datcat/DC-"


def names(classes):
    return sorted(iri.removeprefix(OLIA) for iri in classes if iri.startswith(OLIA))


def tagged(folder, values, feature="pos"):
    body = "".join(
        f'<a xml:id="a{n}" label="tok" ref="n"><fs><f name="{feature}" value="{v}"/></fs></a>'
        for n, v in enumerate(values.split())
    )
    return document(folder, x=f'<node xml:id="n"/>{body}')


@pytest.mark.parametrize(("model", "count"), [("penn", 57), ("penn-syntax", 67)])
def test_the_loader_and_the_shipped_tables_agree_with_a_reasoner(vocab, model, count):
    rows = [
        line.split("\t") for line in (vocab / f"{model}-expected.tsv").read_text().splitlines()[1:]
    ]
    expected = {
        (tag, match, iri): sorted(entailed.split()) for tag, match, iri, _, entailed, *_ in rows
    }
    files = [
        vocab / "olia" / name
        for name in ("olia.owl", "olia-top.owl", "system.owl", f"{model}.owl", f"{model}-link.rdf")
    ]
    without_reference = Models(files[3:], lambda iri: tables.with_superclasses([iri]))
    shipped = [e for e in tables.shipped_tagsets()[model].entries if e.tag.source == "OLiA"]
    assert len(expected) == count
    for entries in (Models(files).entries(""), without_reference.entries(""), shipped):
        assert {(e.text, e.match, e.tag.iri): names(e.tag.classes) for e in entries} == expected


def test_the_shipped_tables_are_what_the_loader_makes(vocab):
    made = runpy.run_path(ROOT / "tools/make_tables.py")["tables"](vocab)
    assert made == {
        path.stem: path.read_text("utf-8").splitlines() for path in (tables.HERE / "olia").iterdir()
    }


def test_our_own_tags_are_marked_and_use_only_classes_of_olia():
    ours = {
        e.tag
        for t in tables.shipped_tagsets().values()
        for e in t.entries
        if "graf2rdf" in e.tag.iri
    }
    assert {tag.source for tag in ours} == {"graf2rdf, model-labelled"}
    assert {iri for tag in ours for iri in tag.classes + tag.possibly} - set(
        tables.hierarchy()
    ) == set()


def test_links_need_no_reasoner_and_keep_the_possible_apart(tmp_path):
    rdf = Rdf(EXAMPLE, tmp_path, link=True)
    assert rdf.values("?a graf:tag/a olia:ProperNoun ; f:string ?x") == [
        "Bergen",
        "Fjord",
        "Monday",
        "Sons",
        "Tromsø",
        "Zoë",
    ]
    tag = "<http://purl.org/olia/penn.owl#IN>"
    assert names(rdf.values(f"{tag} graf:possibly ?x")) == [
        "Preposition",
        "SubordinatingConjunction",
    ]
    assert names(rdf.values(f"{tag} a ?x")) == []
    assert DC + "1371" in rdf.values("<http://purl.org/olia/penn.owl#NNP> dcr:datcat ?x")
    assert DC + "1345" in rdf.values("[ graf:feature f:msd ; graf:space <#ptb> ; dcr:datcat ?x ]")
    lines = (tmp_path / "store.nt").read_bytes().splitlines()
    assert len(lines) == len(set(lines))


@pytest.mark.parametrize("extension", ["nq", "trig.gz", "jsonld", "rdf"])
def test_a_linked_corpus_comes_back_unchanged(extension, tmp_path):
    back, log = round_trip(EXAMPLE, tmp_path, extension, link=True, jobs=2)
    assert content(back) == content(EXAMPLE)
    assert "penn msd is linked as penn: 100.0% of the values fit" in [
        case.message for case in log.cases
    ]
    assert graf2rdf.query(tmp_path / f"trip.{extension}", "ASK { ?a graf:tag/a olia:Noun }").boolean


@pytest.mark.parametrize(
    ("values", "tagset", "first_is"),
    [
        ("NNP PRP$ VBZ , HYPH", "penn", "ProperNoun"),
        ("NP nn VVD sent dt", "penn-treetagger", "ProperNoun"),
        ("NP-SBJ=2 VP PP-LOC-PRD SBAR", "penn-syntax", "SyntacticSubject"),
        ("NP-TL AT BEDZ PPS", "brown", "Noun"),
        ("NN1c AT1 VVDv PPHS1m", "susanne", "Noun"),
        ("NP0 AT0 AJ0 PUN", "claws", "Noun"),
        ("NE ART VVFIN $.", "stts", "ProperNoun"),
        ("CNP AVP CS CVZ", "tiger-categories", "Coordination"),
        ("SB OA HD NK", "tiger-edges", "SyntacticSubject"),
        ("Nom.Sg.Masc 3.Sg.Pres.Ind Acc.Pl.*", "tiger-morphology", "Masculine"),
        ("nsubj prep_of nn poss", "stanford", "SyntacticSubject"),
        ("CCONJ NOUN PROPN PUNCT", "ud-pos", "CoordinatingConjunction"),
        ("nsubj nmod:poss case name", "ud-relations", "SyntacticSubject"),
        ("NNFS1-----A---- VB-S---3P-AA--- J^------------- Z:-------------", "prague", "Noun"),
    ],
)
def test_the_tagset_is_told_from_the_values(values, tagset, first_is, tmp_path):
    rdf = Rdf(tagged(tmp_path / "in", values), tmp_path, link=True)
    assert [case.message for case in rdf.log.cases] == [
        f"x pos is linked as {tagset}: 100.0% of the values fit"
    ]
    assert first_is in names(rdf.values("<doc-x#a0> graf:tag/a ?x"))


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ("NN JJ CC", "ambiguous: penn and brown"),
        ("NNP PRP$ VBZ foo bar", "a poor fit: only 60.0%"),
        ("NNPS NNPS", "too few"),
        ("1 2 3", "no layer has values"),
    ],
)
def test_a_doubtful_fit_links_nothing_and_says_so(values, why, tmp_path):
    result = run("convert", tagged(tmp_path / "in", values), "-o", "-", "--link")
    assert (why in result.stderr, "graf:tag " in result.stdout) == (True, False)


def test_a_config_overrides_the_choice_and_adds_tags(tmp_path):
    (tmp_path / "link.toml").write_text("""
        layers.x.pos = "mine"
        datcats.pos = "urn:x:pos"
        [tagsets.mine]
        extends = "penn"
        tags = { FOO = "ProperNoun", JJ = { is = ["Adjective"], possibly = ["Participle"] } }""", "utf-8-sig")  # fmt: skip
    rdf = Rdf(tagged(tmp_path / "in", "NN FOO JJ ?"), tmp_path, link_config=tmp_path / "link.toml")
    assert rdf.values("?x graf:tag/a olia:Noun") == ["doc-x#a0", "doc-x#a1"]
    assert rdf.values("?x graf:tag/graf:possibly olia:Participle") == ["doc-x#a2"]
    assert rdf.values("[ graf:feature f:pos ; dcr:datcat ?x ]") == ["urn:x:pos"]
    assert "x pos has no tag for '?'" in [case.message for case in rdf.log.cases]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("layers.x.pos = 'nope'", "no tagset 'nope'"),
        ("tagsets.a.tags.X = 'Nuon'", "no class 'Nuon'"),
        ("layer = 1", "it may have layers"),
        ("layers.x = 1", "must be a table"),
        ("a = ", "not valid TOML"),
    ],
)
def test_a_bad_config(config, message, tmp_path):
    (tmp_path / "link.toml").write_text(config)
    result = run("tagsets", "--link-config", tmp_path / "link.toml")
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_a_users_model_with_all_five_ways_of_matching(server, tmp_path):
    head = f"""@prefix : <http://x.test/mine.owl#> . @prefix s: <http://purl.org/olia/system.owl#> . @prefix olia: <{OLIA}> .
        @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        <> owl:imports <{server.url}> ."""
    (
        tmp_path / "mine.ttl"
    ).write_text(f"""{head} :a a :A ; s:hasTag "q"@en . :b a :B ; s:hasTagStartingWith "v." .
        :c a :C ; s:hasTagEndingWith "+" . :d a :D ; s:hasTagContaining "[p]" . :e a :E ; s:hasTagMatching "x[0-9]" .""")
    (
        tmp_path / "link.ttl"
    ).write_text(f"""{head} :A rdfs:subClassOf [ owl:unionOf (olia:CommonNoun olia:ProperNoun) ] .
        :B owl:equivalentClass olia:Verb . :C rdfs:subClassOf [ owl:intersectionOf (olia:Adverb [ owl:complementOf olia:Noun ]) ] .
        :D rdfs:subClassOf olia:Plural . :E rdfs:subClassOf olia:Residual .""")
    corpus = tagged(tmp_path / "in", "q v.x[p] very+ ax1b v.")
    query = "SELECT ?v ?c { ?a f:pos ?v ; graf:tag/a ?c VALUES ?c { olia:Noun olia:Verb olia:Adverb olia:Plural olia:Residual } } ORDER BY ?v ?c"
    result = run(
        "query", corpus, query, "--olia-model", tmp_path / "mine.ttl", tmp_path / "link.ttl"
    )
    assert (
        " ".join(result.stdout.replace("olia:", "").split()[4:])
        == "ax1b Residual q Noun v. Verb v.x[p] Plural v.x[p] Verb very+ Adverb"
    )
    assert server.asked == []
    assert (
        "give the linking model too" in run("tagsets", "--olia-model", tmp_path / "mine.ttl").stderr
    )


def test_data_categories_in_the_xml_become_links_and_come_back(standard, tmp_path):
    edit(standard / "data/talk-tok.xml", 'label="clause" ref', f'label="{DC}2295" ref')
    rdf = Rdf(standard, tmp_path)
    assert rdf.values("<data/talk-tok#a4> dcr:datcat ?x") == [DC + "2295"]
    assert rdf.values("?f graf:name 'pos' ; dcr:datcat|dcr:valueDatcat ?x FILTER isIRI(?x)") == [
        DC + "1333",
        DC + "1345",
    ]
    back, log = rdf.after("")
    assert (content(back), log.cases) == (content(standard), [])


def test_loading_again_drops_tags_that_are_no_longer_used(example, tmp_path):
    graf2rdf.load(example, tmp_path / "store", link=True)
    edit(example / "written/ferry-penn.xml", "NNPS", "NNP")
    graf2rdf.load(example / "written", tmp_path / "store", root=example, link=True)
    tags = {
        iri.partition("#")[2]
        for (iri,) in graf2rdf.query(tmp_path / "store", "SELECT ?t { ?t a olia:Noun }").rows
    }
    assert tags == {"NN", "NNS", "NNP"}


def test_coverage_on_masc(masc_sample):
    covered = {c.layer: c for c in graf2rdf.tagsets(masc_sample).coverage if c.feature == "msd"}
    assert {name: c.tagset for name, c in covered.items()} == {
        "penn": "penn",
        "ptbtok": "penn",
        "fntok": "penn-treetagger",
    }
    assert min(c.share for c in covered.values()) > 0.995


def test_the_tagsets_command(tmp_path):
    assert "51 from OLiA; 30 from graf2rdf, model-labelled" in run("tagsets").stdout
    assert (
        "Unmatched in x pos: ? (2), ! (1)"
        in run("tagsets", tagged(tmp_path, "NNP PRP$ VBZ " * 5 + "! ? ?")).stdout
    )


def test_a_configured_layer_that_is_not_there(tmp_path):
    (tmp_path / "c.toml").write_text('[layers.pen]\nmsd = "brown"')
    log = graf2rdf.convert(EXAMPLE, tmp_path / "x.nt", link_config=tmp_path / "c.toml").log
    assert log.counts["no-such-layer"] == 1
