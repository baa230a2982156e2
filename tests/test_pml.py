import csv
import shutil
from collections import Counter

import pytest
from lxml import etree
from support import BASE, EXAMPLE, TREEBANK, Rdf, case, edit, parse, run, same_xml

import graf2rdf
from graf2rdf.formats.pml.simplifying import simplified

PML = "http://ufal.mff.cuni.cz/pdt/pml/"
PRAGUE = "hamledt latvian/Knit pdt20-sample tred/sinica tred/tiger tred/xlayer treex-pml/pdt treex-pml/url".split()


@pytest.fixture
def treebank(tmp_path):
    return shutil.copytree(TREEBANK, tmp_path / "treebank")


def outline(element):
    """Everything in order, but for the two spellings of a list of one."""
    attributes, children = dict(element.attrib), list(element)
    if len(children) == 1 and etree.QName(children[0]).localname in ("LM", "AM"):
        return element.tag, attributes | outline(children[0])[1], *outline(children[0])[2:]
    texts = [element.text or "", *(child.tail or "" for child in children)]
    return (
        element.tag,
        attributes,
        texts if "".join(texts).strip() or (not children and "\n" not in texts[0]) else [],
        [outline(c) for c in children],
    )


def back_through(format, source, scratch, **options):
    middle = scratch / ("middle" if format == "graf" else f"middle.{format}")
    graf2rdf.convert(source, middle, to=format, force=True, **options)
    log = graf2rdf.convert(middle, scratch / "back", to="pml", force=True).log
    assert {"unwritable-statements", "derived-stale", "statements-adjusted"}.isdisjoint(
        log.counts
    ), log.cases
    return scratch / "back"


def instance(folder, types, body, attributes=""):
    """A file with its schema inside. `types` declares the root, whose name is r."""
    folder.mkdir(exist_ok=True)
    schema = f'<pml_schema xmlns="{PML}schema/" version="1.2">{types}</pml_schema>'
    (folder / "x.pml").write_text(
        f'<r xmlns="{PML}"{attributes}><head><schema>{schema}</schema></head>\n{body}</r>', "utf-8"
    )
    return folder / "x.pml"


def pml_xpath(path, expression):
    return parse(path).xpath(expression, namespaces={"p": PML})


@pytest.mark.parametrize("format", ["nq", "rdfxml", "graf"])
def test_the_example_comes_back(format, tmp_path):
    back = back_through(format, TREEBANK, tmp_path)
    assert {p.name: outline(parse(p)) for p in back.iterdir()} == {
        p.name: outline(parse(p)) for p in TREEBANK.iterdir()
    }
    assert graf2rdf.diff(TREEBANK, next(tmp_path.glob("middle*"))).same
    assert graf2rdf.validate(TREEBANK).findings == []


def test_it_is_a_real_graph_over_a_derived_text(tmp_path):
    rdf = Rdf(TREEBANK, tmp_path, link=True)
    assert rdf.values("<pes> graf:primaryText/graf:content ?x") == [
        "Můj pes má blechy.\nKoušou ho.\n"
    ]
    assert rdf.values("<pes.a> graf:root ?x") == ["pes.a#a1-3", "pes.a#a2-1"]
    assert rdf.values("<pes.a#a1-3> graf:child/graf:text ?x") == [".", "blechy", "pes"]
    assert rdf.rows("SELECT ?a ?b { <pes.a#a1-2> graf:start ?a ; graf:end ?b }") == [("0", "7")]
    assert rdf.values(
        "[ graf:label 'antecedent.rf' ; f:in 'coref' ; graf:annotates [ graf:from <pes.a#a2-2> ; graf:to ?x ] ]"
    ) == ["pes.a#a1-2"]
    assert rdf.values("?a graf:tag/a olia:Noun ; f:lemma ?x") == ["blecha", "pes"]
    assert graf2rdf.query(TREEBANK, "SELECT ?a { ?a f:lemma 'blecha' }", kwic="a").rows[0][:2] == (
        "Můj pes má ",
        "blechy",
    )


def test_edits_in_the_rdf_show_in_the_pml(tmp_path):
    Rdf(TREEBANK, tmp_path).after("""
        DELETE { ?a f:lemma "pes" } INSERT { ?a f:lemma "psík", "hafan" } WHERE { ?a f:lemma "pes" };
        DELETE { ?e graf:from <pes.a#a1-2> } INSERT { ?e graf:from <pes.a#a1-4> } WHERE { ?e graf:to <pes.a#a1-1> };
        DELETE { ?e graf:to <pes.a#a1-2> } INSERT { ?e graf:to <pes.w#w1-2> } WHERE { ?e graf:from <pes.a#a2-2> ; graf:to <pes.a#a1-2> };
        DELETE { ?s ?p ?o } WHERE { { ?s graf:annotates|graf:to <pes.w#w2-3> } UNION { BIND(<pes.w#w2-3> AS ?s) } ?s ?p ?o };
        INSERT DATA { <pes.a#new> a graf:Node . <pes.a#e> a graf:Edge ; graf:from <pes.a#a2-1> ; graf:to <pes.a#new> .
            <pes.a#x> a graf:Annotation ; graf:label "node" ; graf:annotates <pes.a#new> ; f:ord 4 ; f:afun "Sb" ; f:mood "glad" }""")
    log = graf2rdf.convert(tmp_path / "edited.nq", tmp_path / "pml", to="pml").log
    trees = tmp_path / "pml/pes.a"
    assert pml_xpath(trees, "//*[@id='a1-2']/p:lemma/p:AM/text()") == ["hafan", "psík"]
    assert pml_xpath(trees, "//*[@id='a1-4']/p:children/*/@id") == ["a1-1"]
    assert pml_xpath(trees, "//p:antecedent.rf/text()") == ["w#w1-2"]
    assert pml_xpath(trees, "//*[@id='a2-1']/p:children/*[last()][@id='new']/p:afun/text()") == [
        "Sb"
    ]
    assert pml_xpath(tmp_path / "pml/pes.w", "//p:line[2]/p:w/@id") == ["w2-1", "w2-2"]
    assert any("'mood'" in c.message for c in log.cases if c.code == "unwritable-statements")


ANY, REF = '<cdata format="any"/>', '<cdata format="PMLREF"/>'
ID = '<member name="xml:id" role="#ID" as_attribute="1"><cdata format="ID"/></member>'
ROOT = '<root name="r"><structure>{}</structure></root>'
NODES = (
    ROOT.format('<member name="t" role="#TREES"><list type="n"/></member>')
    + f'<type name="n"><structure role="#NODE">{ID}{{}}</structure></type>'
)
SHAPES = {
    "empty values": (ROOT.format(f'<member name="a"><list>{ANY}</list></member><member name="b">{ANY}</member><member name="c"><structure/></member><member name="d"><list>{ANY}</list></member>'), "<a/><b> </b><c/><d><LM/><LM> x\n</LM></d>"),
    "lists of alternatives": (ROOT.format(f'<member name="a"><list><alt>{ANY}</alt></list></member><member name="b"><alt><list>{ANY}</list></alt></member>'), "<a><LM><AM>1</AM><AM>2</AM></LM><LM>3</LM></a><b><AM><LM>1</LM><LM>2</LM></AM><AM/></b>"),
    "containers": (ROOT.format(f'<member name="a"><alt><container><attribute name="content">{ANY}</attribute>{ANY}</container></alt></member>'), '<a><AM content="0.7">1</AM><AM content="">4</AM></a>'),
    "sequence order": (f'<root name="r"><sequence role="#TREES"><element name="a">{ANY}</element><element name="b" role="#NODE">{ANY}</element></sequence></root>', "<b>1</b><a>2</a><b>3</b><a>4</a><a>0</a>"),
    "mixed content": ('<root name="r"><structure><member name="p" type="p"/></structure></root><type name="p"><sequence><text/><element name="i" type="p"/></sequence></type>', "<p>a <i>b</i> <i><i/>&lt;</i></p>"),
    "references deep in a value": (NODES.format(f'<member name="links"><list><structure><member name="to" as_attribute="1">{REF}</member><member name="also"><alt>{REF}</alt></member></structure></list></member>'), '<t><LM xml:id="a"><links><LM to="b"/><LM to="a"><also><AM>b</AM><AM>x#gone</AM></also></LM></links></LM><LM xml:id="b"/></t>'),
    "two kinds of children": (NODES.format('<member name="l" role="#CHILDNODES"><list type="n"/></member><member name="r" role="#CHILDNODES"><list type="n"/></member><member name="one" type="n"/>'), '<t xml:id="a"><l xml:id="b"><l/></l><r><LM xml:id="c"/><LM/></r><one xml:id="d"/></t>'),
    "alternative nodes": (f'<root name="r"><sequence role="#TREES"><element name="m"><container role="#NODE"><alt><structure>{ID}<member name="x" role="#HIDE">{ANY}</member></structure></alt></container></element></sequence></root>', '<m xml:id="a"><x>1</x></m><m><AM xml:id="b"/><AM xml:id="c"><x>2</x></AM></m>'),
    "a deep tree": (NODES.format('<member name="c" role="#CHILDNODES"><list type="n"/></member>'), "<t><LM>" + "<c><LM/><LM>" * 100 + "</LM></c>" * 100 + "</LM><LM/></t>"),
}  # fmt: skip


@pytest.mark.parametrize("format", ["ttl", "graf"])
@pytest.mark.parametrize(("types", "body"), SHAPES.values(), ids=SHAPES)
def test_each_kind_of_content_comes_back_in_order(types, body, format, tmp_path):
    source = instance(tmp_path / "in", types, body)
    assert outline(parse(back_through(format, source, tmp_path) / "x.pml")) == outline(
        parse(source)
    )


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-2"])
def test_other_encodings(treebank, encoding):
    for path in treebank.iterdir():
        path.write_bytes(path.read_text("utf-8").replace("UTF-8", encoding).encode(encoding))
    assert graf2rdf.diff(TREEBANK, treebank).same


def test_the_text_follows_order_and_the_member_asked_for(treebank, tmp_path):
    (treebank / "pes.w").unlink()
    rdf = Rdf(treebank, tmp_path, text_member="lemma")
    assert rdf.values("?t a graf:PrimaryText ; graf:content ?x") == [
        "můj pes mít blecha .\nkousat on .\n"
    ]
    assert (case(rdf.log, "absent-file").line, rdf.log.counts["dangling-reference"]) == (6, 8)
    assert case(rdf.log, "dangling-reference").file == "pes.a"


@pytest.mark.parametrize(
    ("file", "old", "new", "rule", "line", "is_fatal"),
    [
        ("pes.a", "<ord>3</ord>", "", "required", 11, False),
        ("pes.a", "<ord>3</ord>", "<ord>0</ord>", "format", 12, False),
        ("pes.a", "<afun>Pred", "<afun>Verb", "choice", 12, True),
        ("pes.a", "<ord>3</ord>", "<ord>3</ord><mood/>", "undeclared", 12, True),
        ("pes.a", "<ord>3</ord>", "<ord>3</ord><ord>3</ord>", "undeclared", 12, True),
        ("pes.a", "<ord>3</ord>", "<ord>3</ord>loose", "undeclared", 12, True),
        ("pes.a", 'id="a1-3"', 'id="a1-3" x="1"', "undeclared", 11, True),
        ("pes.a", "<ord>3", '<ord by="me">3', "attribute", 12, False),
        ("pes.a", 'id="a1-1"', 'id="a1-3"', "unique-id", 17, False),
        ("pes.a", "w#w1-3", "w#w9", "reference", 12, False),
        ("pes.a", 'name="words"', 'name="other"', "required", 3, False),
        ("words_schema.xml", '"line+"', '"line, line, line"', "pattern", 2, False),
    ],
)
def test_validate_finds_it_and_convert_never_drops_it(
    treebank, file, old, new, rule, line, is_fatal, tmp_path
):
    edit(treebank / file, old, new)
    assert [(f.rule, f.line) for f in graf2rdf.validate(treebank).findings] == [
        (f"pml-{rule}", line)
    ]
    result = run("convert", treebank, "-o", tmp_path / "x.nq")
    assert (result.exit_code, "error[" in result.stderr, "warning[" in result.stderr) == (
        2 * is_fatal,
        is_fatal,
        not is_fatal,
    )
    if not is_fatal:
        assert outline(parse(back_through("nq", treebank, tmp_path) / "pes.a")) == outline(
            parse(treebank / "pes.a")
        )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'minimal_revision="1"',
            'minimal_revision="1.0.1"',
            "syntax_schema.xml:6: words_schema.xml has revision 1.0, but minimal_revision is 1.0.1",
        ),
        ('"words_schema.xml" type="word.type"', '"syntax_schema.xml"', "leads back to this schema"),
        ('type="node.type"', 'type="nope"', "there is no type nope"),
        ("<root ", '<template name="t"/><root ', "<template> is not supported"),
        ('format="any"', 'format="colour"', "there is no format colour"),
        (
            "<root ",
            '<derive type="word.type"><structure><delete>x</delete></structure></derive><root ',
            "no x to delete",
        ),
    ],
)
def test_a_bad_schema(treebank, old, new, message):
    edit(treebank / "syntax_schema.xml", old, new)
    result = run("info", treebank)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_the_schema_path_and_nothing_fetched(treebank, server, tmp_path):
    (tmp_path / "schemas").mkdir()
    for path in treebank.glob("*.xml"):
        path.rename(tmp_path / "schemas" / path.name)
    edit(treebank / "pes.w", "words_schema.xml", f"{server.url}/words_schema.xml")
    result = run("info", treebank, "--schema-path", tmp_path)
    assert (
        result.exit_code,
        f"looked in {treebank}, {tmp_path}" in result.stderr,
        server.asked,
    ) == (2, True, [])
    back = back_through("nq", treebank, tmp_path, schema_path=[tmp_path / "schemas"])
    assert graf2rdf.info(back).total.nodes == 16


def test_a_corpus_that_never_was_pml(tmp_path):
    result = run("convert", EXAMPLE, "-o", tmp_path / "x", "--to", "pml")
    assert (result.exit_code, "was not made from PML" in result.stderr) == (2, True)


def test_a_lexicon_that_many_bind_is_a_document_of_its_own(treebank):
    for number in range(17):
        shutil.copy(treebank / "pes.a", treebank / f"copy{number}.a")
    assert graf2rdf.info(treebank).documents == 19


def test_real_treebanks_have_the_nodes_and_trees_that_the_reference_finds(pml, tmp_path):
    with (pml / "expected.tsv").open() as table:
        expected = {
            row["file"]: (int(row["trees"]), int(row["all_nodes"]))
            for row in csv.DictReader(table, delimiter="\t")
        }
    found = {}
    for file in expected:
        graf2rdf.convert(pml / file, tmp_path / "x", to="graf", force=True)
        name = (pml / file).name.removesuffix(".gz").removesuffix(".xml")
        layer = parse(tmp_path / "x" / f"{name}.xml")
        found[file] = (
            len(layer.findall(".//{*}roots/{*}root")),
            len(layer.findall("{*}a[@as='pml-node']")),
        )
    assert found == expected


@pytest.mark.parametrize("format", ["nq", "graf"])
def test_real_treebanks_come_back(pml, format, tmp_path):
    singles = [
        *pml.glob("latvian/Unite/*.m"),
        pml / "mwe-st/mf930709_001-sta_v3.st.gz",
        *pml.glob("treex-pml/examples/example*[0-9t].xml"),
    ]
    for source in [*(pml / folder for folder in PRAGUE), *singles]:
        back, folder = (
            back_through(format, source, tmp_path),
            source if source.is_dir() else source.parent,
        )
        original = tmp_path / "original"
        shutil.rmtree(original, ignore_errors=True)
        shutil.copytree(
            folder,
            original,
            ignore=lambda _, names, s=source, b=back: (
                [] if s.is_dir() else [n for n in names if not (b / n).exists()]
            ),
        )
        assert source.is_dir() or (back / source.name).exists()
        same_xml(original, back)


def test_the_order_of_a_real_sequence_is_kept(pml, tmp_path):
    back = back_through("nq", pml / "pdt20-sample/sample9.w.gz", tmp_path)
    assert outline(parse(back / "sample9.w.gz")) == outline(
        parse(pml / "pdt20-sample/sample9.w.gz")
    )


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (
            "latvian/Unite/2_dalja_1_iekavas.a",
            "iekavas.a:254: 'wGrAnal' is not an allowed value of xtype",
        ),
        ("latvian/Unite/2_dalja_2.a", "2.a:27: 'dirSp' is not an allowed value of pmctype"),
        ("latvian/Unite/3_dalja.a", "dalja.a:680: 'dirSp' is not an allowed value of pmctype"),
        (
            "mwe-st/mf930709_001-sta.st.gz",
            ":21 (id s-mf930709-001-l6): the schema does not declare <t.rf> in st",
        ),
        (
            "mwe-st/mf930709_001-vim.st.gz",
            ":21 (id s-mf930709-001-l6): the schema does not declare <t.rf> in st",
        ),
        ("mwe-st/mf930709_001.st.gz", "in consists-of"),
        ("mwe-st/mf930709_001_v2.st.gz", "<tnode.rfs> in st"),
        (
            "tred/penn/wsj_0001.mrg.xml",
            "its root <trees> is not GrAF, PML, NIF, RDF, CoNLL-U or brat",
        ),
    ],
)
def test_real_files_that_disagree_with_their_schemas(pml, file, message):
    result = run("info", pml / file)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_simplifying_the_specifications_example(pml):
    def declarations(name):
        def load(origin, href, line):
            return parse(pml / "treex-pml/examples" / href)

        def unordered(e):
            return (
                etree.QName(e).localname,
                sorted(e.items()),
                (e.text or "").strip(),
                sorted(map(unordered, e)),
            )

        simple = simplified(load("", name, 0), name, load)
        return sorted(
            unordered(e)
            for e in simple
            if etree.QName(e).localname not in ("revision", "description")
        )

    assert declarations("example9_schema.xml") == declarations("example10_schema.xml")


def test_the_example_query_from_deep_nodes_to_words(pml):
    def by_id(layer):
        return {
            e.get("id"): e
            for e in parse(pml / f"pdt20-sample/sample9.{layer}.gz").iter()
            if e.get("id")
        }

    def follow(element, path, layer):
        return [
            layer[ref.strip().partition("#")[2]]
            for e in element.findall(path, {"": PML})
            for ref in e.itertext()
            if ref.strip()
        ]

    t, a, m, w = map(by_id, "tamw")
    expected = [
        (f"{BASE}sample9.t#{id}", node.findtext("{*}t_lemma"), word.findtext("{*}token"))
        for id, node in t.items() if node.findtext("{*}functor") == "PRED"
        for analytic in follow(node, "a/lex.rf", a) for form in follow(analytic, "m.rf", m) for word in follow(form, "w.rf", w)
    ]  # fmt: skip
    assert len(expected) > 10
    assert Counter(
        graf2rdf.query(pml / "pdt20-sample/sample9.t.gz", "deep-to-words").rows
    ) == Counter(expected)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r"])
def test_how_files_were_saved_does_not_show_in_the_rdf(line_end, tmp_path):
    for file in shutil.copytree(TREEBANK, tmp_path / "saved").iterdir():
        file.write_bytes(file.read_bytes().rstrip().replace(b"\n", line_end))
    clean, saved = (run("convert", folder, "-o", "-") for folder in (TREEBANK, tmp_path / "saved"))
    assert (saved.stdout, saved.stderr) == (clean.stdout, clean.stderr)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [('f:afun "Obj"', 'f:afun "Nil"', "against-schema"), ('graf:label "node', 'graf:label "knot', "unwritable-statements")],
)  # fmt: skip
def test_edits_that_pml_cannot_take(old, new, code, tmp_path):
    graf2rdf.convert(TREEBANK, tmp_path / "x.ttl")
    edit(tmp_path / "x.ttl", old, new, -1)
    log = graf2rdf.convert(tmp_path / "x.ttl", tmp_path / "back", to="pml").log
    assert {found.code for found in log.cases if found.severity == "warning"} == {code}


def test_the_match_of_a_head_is_its_own_word():
    assert graf2rdf.query(TREEBANK, 'SELECT ?a { ?a f:lemma "pes" }', kwic="a").rows[0][1] == "pes"


def test_an_editors_backup_is_passed_over(treebank):
    shutil.copy(treebank / "pes.a", treebank / "pes.a~")
    found = graf2rdf.info(treebank)
    assert (found.log.counts, found.total) == ({"backup-file": 1}, graf2rdf.info(TREEBANK).total)


KIND = '<member name="kind" as_attribute="1"><constant>leaf</constant></member><member name="x"><container><attribute name="unit"><constant>cm</constant></attribute>' + ANY + "</container></member>"  # fmt: skip


@pytest.mark.parametrize("format", ["ttl", "graf"])
def test_an_omitted_constant_is_implied_and_stays_omitted(format, tmp_path):
    body = '<t><LM xml:id="a" kind="leaf"><x>1</x></LM><LM xml:id="b"><x unit="cm">2</x></LM></t>'
    source = instance(tmp_path / "in", NODES.format(KIND), body)
    rdf = Rdf(source, tmp_path)
    assert rdf.values("[ f:kind 'leaf' ; f:x/f:unit 'cm' ; graf:annotates ?x ]") == [
        "x.pml#a",
        "x.pml#b",
    ]
    assert outline(parse(back_through(format, source, tmp_path) / "x.pml")) == outline(
        parse(source)
    )


def test_a_missing_type_matters_only_where_it_is_used(tmp_path):
    types = NODES.format('<member name="old" type="gone"/>')
    source = instance(tmp_path / "in", types, '<t xml:id="a"/>')
    assert "no type gone" in case(graf2rdf.info(source).log, "against-schema").message
    result = run("info", instance(tmp_path / "in", types, '<t xml:id="a"><old>1</old></t>'))
    assert (result.exit_code, "no type gone" in result.stderr) == (2, True)


@pytest.mark.parametrize("format", ["ttl", "graf"])
@pytest.mark.parametrize("id", [ID, ""], ids=["with ids", "without"])
def test_a_copy_in_the_place_of_a_reference(id, format, tmp_path):
    knits = f'<member name="m.rf" role="#KNIT" type="m">{REF}</member><member name="w.rf"><list role="#KNIT" type="m">{REF}</list></member>'
    types = (
        NODES.format(knits)
        + f'<type name="m"><structure>{id}<member name="form">{ANY}</member></structure></type>'
    )
    one, two, three = (f' xml:id="m{n}"' * bool(id) + f"><form>{n}</form>" for n in range(3))
    body = f'<t><LM xml:id="a"><m.rf{one}</m.rf><w.rf><LM{two}</LM><LM{three}</LM></w.rf></LM><LM xml:id="b"><m.rf>a</m.rf></LM></t>'
    source = instance(tmp_path / "in", types, body)
    assert Rdf(source, tmp_path).values("[] f:form ?x") == ["0", "1", "2"]
    assert outline(parse(back_through(format, source, tmp_path) / "x.pml")) == outline(
        parse(source)
    )


def test_the_text_follows_an_edited_token(tmp_path):
    Rdf(TREEBANK, tmp_path).after(
        'DELETE { ?a f:token "pes" } INSERT { ?a f:token "hafánek" } WHERE { ?a f:token "pes" }'
    )
    again = Rdf(tmp_path / "edited.nq", tmp_path)
    assert again.values("?t a graf:PrimaryText ; graf:content ?x") == [
        "Můj hafánek má blechy.\nKoušou ho.\n"
    ]
    assert again.rows("SELECT ?a ?b { <pes.a#a1-2> graf:text ?a . <pes.a#a2-1> graf:text ?b }") == [
        ("hafánek", "Koušou")
    ]
    assert again.log.warnings == 0


def test_a_head_that_comes_last_comes_back_last(treebank, tmp_path):
    root = parse(treebank / "pes.w")
    root.append(root[0])
    (treebank / "pes.w").write_bytes(etree.tostring(root))
    assert outline(parse(back_through("nq", treebank, tmp_path) / "pes.w")) == outline(root)
