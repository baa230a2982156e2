"""The reading of words, against what the source files say."""

from collections import Counter
from itertools import pairwise

import answers
import pytest
from support import (
    BASE,
    EDIT_CODES,
    EXAMPLE,
    SHARED,
    TREEBANK,
    Rdf,
    case,
    content,
    document,
    lacking,
    parse,
    run,
)

import graf2rdf

SUBJECT_VERB = """SELECT DISTINCT ?subject ?verb {
    ?subject graf:relation "Sb" ; graf:head ?verb .
    ?verb graf:wordTag/a olia:Verb
}"""
PRAGUE = {
    "words": "a",
    "sentences": "m:s",
    "form": "m:form",
    "lemma": "m:lemma",
    "pos": "m:tag",
    "relation": "a:afun",
    "heads": "the plain edges of a",
}
PENN = {
    "words": "penn:tok",
    "sentences": "s:s",
    "form": "penn:string",
    "lemma": "penn:base",
    "pos": "penn:msd",
}
TIER = "annotation_value"
READINGS = {
    "graf/epic-masc": PENN,
    "graf/opennlp-fakemasc": PENN,
    "graf/masc-1.0.3": PENN | {"form": "the text"},
    "graf/draft-0.99": {"words": "C5:tok", "sentences": "s:s", "form": "the text", "lemma": "C5:base", "pos": "C5:msd"},
    "graf/etcbc4": {"words": "f_monad:otype=word", "sentences": "f_lingo:otype=sentence", "form": "the text"},
    "graf/poio-elan": {"words": "words:words", "sentences": "utterance:utterance", "form": f"words:{TIER}", "pos": f"part_of_speech:{TIER}"},
    "graf/poio-hinuq": {"words": "word:word", "sentences": "ref:ref", "form": f"word:{TIER}", "pos": f"part_of_spech:{TIER}"},
    "graf/poio-toolbox": {"words": "tx:tx", "sentences": "idGroup:idGroup", "form": f"tx:{TIER}"},
    "graf/poio-quanthistling": {},
    "graf/dkpro-wsd": {},
    "graf/dkpro-core-uima": {},
    "pml/pdt20-sample/sample9.t.gz": PRAGUE,
    "pml/mwe-st/mf930709_001-sta_v3.st.gz": PRAGUE,
    "pml/treex-pml/pdt": PRAGUE,
    "pml/tred/xlayer": PRAGUE,
    "pml/latvian/Knit": PRAGUE | {"relation": "a:role"},
    "pml/treex-pml/url": {"words": "m", "sentences": "m:s", "form": "m:form", "lemma": "m:lemma", "pos": "m:tag"},
    "pml/hamledt": {"words": "treex", "sentences": "treex:bundle-root", "form": "treex:form", "lemma": "treex:lemma", "pos": "treex:tag", "relation": "treex:deprel", "heads": "the plain edges of treex"},
    "pml/tred/tiger": {"words": "pml", "sentences": "pml:s", "form": "pml:word", "pos": "pml:pos"},
    "pml/tred/sinica": {"words": "pml:terminal", "sentences": "pml:nonterminal", "form": "pml:form", "pos": "pml:pos"},
}  # fmt: skip


def size_of_document(header):
    return sum(file.stat().st_size for file in header.parent.glob(f"{header.stem}[-.]*"))


def sentences(rdf):
    """Each as its forms, in the order of their positions."""
    found = {}
    query = (
        "SELECT ?s ?form { ?w graf:sentence ?s ; graf:position ?at ; graf:form ?form } ORDER BY ?at"
    )
    for sentence, form in rdf.rows(query):
        found.setdefault(sentence, []).append(form)
    return sorted(" ".join(forms) for forms in found.values())


@pytest.mark.parametrize("name", READINGS)
def test_the_reading_of_each_real_set(name, real, pml, tmp_path):
    kind, _, path = name.partition("/")
    source = {"graf": real, "pml": pml}[kind] / path
    assert graf2rdf.info(source).words == READINGS[name]
    if headers := sorted(source.rglob("*.anc"), key=size_of_document)[2:]:
        source = headers[0]  # the whole is large
    graf2rdf.convert(source, tmp_path / "x.nt", words=True)
    said = {term: [] for term in ("sentence", "position", "region", "nextWord")}
    words = set()
    for line in (tmp_path / "x.nt").read_text("utf-8").split(" .\n")[:-1]:
        subject, predicate, value = line.split(" ", 2)
        if value.endswith("/graf#Word>"):
            words.add(subject)
        elif (term := predicate.rpartition("/graf#")[2][:-1]) in said:
            said[term].append((subject, value))
    assert bool(words) == bool(READINGS[name])
    assert Counter(word for word, _ in said["sentence"]) == Counter(words)
    home, position = dict(said["sentence"]), dict(said["position"])
    assert len({(home[word], position[word]) for word in words}) == len(words)
    assert all(home[word] == home[following] for word, following in said["nextWord"])
    assert len(said["nextWord"]) == len(words) - len(set(home.values()))
    # A region stands for one stretch of text. Only the parts of one token may share it.
    regions = Counter(region for word, region in said["region"] if word in words)
    assert sum(regions.values()) - len(regions) <= len(words) // 100


@pytest.fixture(scope="module")
def prague(pml, tmp_path_factory):
    """A store, and for each tree its words in order, as (IRI, tag, afun, the word that is its head)."""
    folder, store = pml / "pdt20-sample", tmp_path_factory.mktemp("prague")
    trees = []
    for name in ("sample3", "sample9"):
        graf2rdf.load(folder / f"{name}.a.gz", store, link=True)
        tags = {
            m.get("id"): m.findtext("{*}tag") for m in parse(folder / f"{name}.m.gz").iter("{*}m")
        }
        for tree in parse(folder / f"{name}.a.gz").find("{*}trees"):
            words = {
                e: (
                    f"{BASE}{name}.a#{e.get('id')}",
                    tags[e.findtext("{*}m.rf")[2:]],
                    e.findtext("{*}afun"),
                )
                for e in tree.iter()
                if e.find("{*}m.rf") is not None
            }
            order = sorted(words, key=lambda e: int(e.findtext("{*}ord")))
            trees.append(
                [
                    (*words[e], next((words[x] for x in e.iterancestors() if x in words), None))
                    for e in order
                ]
            )
    return store, trees


def test_adjective_before_noun_in_a_prague_treebank(prague):
    store, trees = prague
    expected = sum(a[1][0] + b[1][0] == "AN" for tree in trees for a, b in pairwise(tree))
    assert graf2rdf.query(store, answers.ADJECTIVE_NOUN).rows == [(expected,)]
    assert expected > 50


def test_subject_and_verb_in_a_prague_treebank(prague):
    store, trees = prague
    words = (word for tree in trees for word in tree)
    expected = {
        (iri, head[0])
        for iri, _, afun, head in words
        if afun == "Sb" and head and head[1][0] == "V"
    }
    assert set(graf2rdf.query(store, SUBJECT_VERB).rows) == expected
    assert (
        sum(uses for *_, uses in graf2rdf.query(store, "subject-verb").rows) >= len(expected) > 30
    )


def fault(name):
    folder = SHARED / "faults" / "words" / name
    return folder if folder.is_dir() else lacking(f"{folder} is not there")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("form-on-two-levels", "Gimme tea\n", ["Give me tea"]),
        ("treex-two-trees-double-text", "Cats sleep\n", ["Cats sleep"]),
        ("inline-m-text-order", "Small cats chase moths\n", ["Small cats chase moths"]),
        ("alt-form-dropped", "Cats chase moths\n", ["Cats chase moths"]),
    ],
)
def test_a_treebank_has_each_word_once_and_in_order(name, text, words, pml, tmp_path):
    rdf = Rdf(fault(name), tmp_path, words=True, schema_path=pml / "hamledt")
    assert rdf.values("[] a graf:PrimaryText ; graf:content ?x") == [text]
    assert sentences(rdf) == words
    assert ("first-alternative" in rdf.log.counts) == (name == "alt-form-dropped")


def test_both_of_two_aligned_treebanks_have_text(tmp_path):
    folder = fault("second-treebank-no-text")
    forms = [e.text for name in ("de", "en") for e in parse(folder / f"{name}.pml").iter("{*}form")]
    rdf = Rdf(folder, tmp_path, words=True)
    assert rdf.values("[] a graf:Node ; graf:text ?x") == sorted(forms)
    assert rdf.values("[] a graf:Word ; graf:form ?x") == sorted(forms)


def test_a_knitted_copy_does_not_repeat_the_text(pml, tmp_path):
    folder = pml / "treex-pml/examples"
    words = [w.text for w in parse(folder / "example6.xml").iter("{*}w")]
    (text,) = Rdf(folder / "example7_knit.xml", tmp_path).values(
        "[] a graf:PrimaryText ; graf:content ?x"
    )
    assert text.split() == words


def test_nested_sentences_give_one_chain(tmp_path):
    rdf = Rdf(fault("nested-sentences"), tmp_path, words=True)
    assert rdf.values("?x graf:sentence []") == rdf.values("?x a graf:Word") != []
    chain = rdf.rows(
        "SELECT ?end ?start { [] graf:end ?end ; graf:nextSentence/graf:start ?start }"
    )
    assert chain
    assert all(int(end) <= int(start) for end, start in chain)


def test_a_label_on_an_edge_does_not_shrink_a_phrase(tmp_path):
    rdf = Rdf(fault("annotated-edge-span"), tmp_path, words=True)
    query = """SELECT ?start ?end ?text ?last { [] graf:label "NP" ; graf:annotates
        [ graf:start ?start ; graf:end ?end ; graf:coveredText ?text ; graf:lastWord/graf:form ?last ] }"""
    assert rdf.rows(query) == [("0", "6", "My dog", "dog")]


def test_a_deep_node_has_the_concordance_of_its_word(pml):
    query = (
        'SELECT ?n ?text { [] f:functor "PRED" ; graf:annotates ?n . ?n graf:coveredText ?text }'
    )
    rows = graf2rdf.query(pml / "pdt20-sample/sample9.t.gz", query, kwic="n").rows
    assert len(rows) > 10
    assert all(set(text.split()) <= set(match.split()) for _, match, _, _, text in rows)


def test_words_sorted_by_id_as_text_stand_in_their_first_order(tmp_path):
    forms = {"n10": "sleeps", "n8": "The", "n9": "cat"}
    body = "".join(
        f'<node xml:id="{id}"/><a label="word" ref="{id}"><fs><f name="form" value="{form}"/></fs></a>'
        for id, form in forms.items()
    )
    rdf = Rdf(document(tmp_path / "in", text="", w=body), tmp_path, words=True)
    assert sentences(rdf) == ["The cat sleeps"]


@pytest.mark.parametrize("extension", ["nq", "ttl", "rdf"])
@pytest.mark.parametrize(("source", "format"), [(EXAMPLE, "graf"), (TREEBANK, "pml")])
def test_words_come_back_without_a_word(source, format, extension, tmp_path):
    for name, words in (("with", True), ("without", False)):
        graf2rdf.convert(source, tmp_path / f"{name}.{extension}", words=words, link=words)
        log = graf2rdf.convert(tmp_path / f"{name}.{extension}", tmp_path / name, to=format).log
        assert log.counts.keys().isdisjoint(EDIT_CODES), log.cases
    assert content(tmp_path / "with") == content(tmp_path / "without")
    assert graf2rdf.validate(tmp_path / f"with.{extension}").findings == []


def test_an_edit_to_a_word_is_reported(tmp_path):
    rdf = Rdf(EXAMPLE, tmp_path, words=True)
    _, log = rdf.after(
        'DELETE { ?w graf:lemma "dog" } INSERT { ?w graf:lemma "cat" } WHERE { ?w graf:lemma "dog" }'
    )
    assert 'graf:lemma "cat" is dropped' in case(log, "derived-stale").message


def test_rdf_keeps_the_reading_that_it_was_made_with(tmp_path):
    file, query = (
        tmp_path / "x.nq",
        "SELECT DISTINCT ?name { [] a graf:Word ; graf:layer/graf:name ?name }",
    )
    graf2rdf.convert(EXAMPLE / "written/fleas.hdr", file, word_layer="ptbtok")
    assert graf2rdf.query(file, query).rows == [("ptbtok",)]
    assert graf2rdf.query(file, query, word_layer="penn").rows == [("penn",)]
    assert (
        "--words" in case(graf2rdf.convert(file, tmp_path / "y.nq").log, "derived-dropped").message
    )


def test_a_store_has_words_unless_told_not_to(tmp_path):
    ask = "ASK { ?w a graf:Word }"
    for name, flags in (("with", []), ("without", ["--no-words"])):
        assert run("load", EXAMPLE, "--store", tmp_path / name, *flags).exit_code == 0
        found = graf2rdf.query(tmp_path / name, ask)
        assert (found.boolean, "not-derived" in found.log.counts) == (not flags, bool(flags))


def test_a_config_overrules_the_reading(tmp_path):
    (config := tmp_path / "words.toml").write_text('lemma = "none"\npos = "base"')
    rdf = Rdf(EXAMPLE / "written/fleas.hdr", tmp_path, word_config=config)
    assert rdf.values("[] graf:lemma ?x") == []
    assert rdf.values("[] graf:pos ?x") == rdf.values("[] f:base ?x")
    config.write_text('pos = "nothing"')
    with pytest.raises(graf2rdf.Graf2RdfError, match="no values of penn:nothing"):
        graf2rdf.info(EXAMPLE, word_config=config)


def test_a_relation_gives_a_word_no_part_of_speech(pml, tmp_path):
    file = pml / "hamledt/zalpa.treex.gz"
    adverbs = sum(tag.text == "ADV" for tag in parse(file).iter("{*}tag"))
    assert (
        len(set(Rdf(file, tmp_path, words=True, link=True).values("?x graf:wordTag/a olia:Adverb")))
        == adverbs
        > 0
    )


def test_a_class_that_tags_do_not_reach_is_noted(pml):
    ask = "ASK { [] graf:wordTag/a olia:Preposition , olia:Genitive , olia:Noun }"
    log = graf2rdf.query(pml / "hamledt/zalpa.treex.gz", ask).log
    assert "only olia:Adposition" in case(log, "class-too-narrow").message
    assert case(log, "class-not-in-use").message.endswith("GenitiveCase")
    assert log.counts["class-too-narrow"] + log.counts["class-not-in-use"] == 2


def test_a_web_annotation_of_a_word_targets_the_word_and_not_its_subtree(pml, tmp_path):
    oa = "http://www.w3.org/ns/oa#"
    pairs = Rdf(pml / "hamledt/zalpa.treex.gz", tmp_path, to="oa").rows(
        f"SELECT ?form ?exact {{ [] <{oa}hasBody>/f:form ?form ; <{oa}hasTarget>/<{oa}hasSelector>/<{oa}exact> ?exact }}"
    )
    assert len(pairs) > 200
    assert [pair for pair in pairs if pair[0] != pair[1]] == []
