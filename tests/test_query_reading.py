"""How a query is read: its tokens, and what is refused."""

import subprocess

import pytest
import rdflib
from support import BASE, COMMAND, PREFIXES, content, document, run

import graf2rdf
from graf2rdf.querying.sparql import Query
from graf2rdf.querying.tokens import Kind, tokens_of


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reading")
    features = "".join(f'<f name="{name}" value="{name}!"/>' for name in ("číslo", "1", "a/b", "č"))
    document(folder / "in", x=f'<node xml:id="n"/><a label="t" ref="n"><fs>{features}</fs></a>')
    graf2rdf.load(folder / "in", folder / "store")
    return folder / "store"


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("?a f:b.c 'x#y'@en-GB.#z", "?a f:b.c 'x#y' @en-GB . #z"),
        ('"""a"b""c"""^^<x#y>,_:b1.', '"""a"b""c""" ^^ <x#y> , _:b1 .'),
        ("{FILTER(?a<?b&&?c>-1)}", "{ FILTER ( ?a < ?b && ?c > -1 ) }"),
        ("{VALUES(?a ?b){(1<x>)(2 -1.5e3)}}", "{ VALUES ( ?a ?b ) { ( 1 <x> ) ( 2 -1.5e3 ) } }"),
        (
            "{?s a(1<x>)FILTER<f>(1<2||3>4-1)}",
            "{ ?s a ( 1 <x> ) FILTER <f> ( 1 < 2 || 3 > 4 - 1 ) }",
        ),
        ("{SELECT(1<2as?x){?s(<p>/:q?)?o}}", "{ SELECT ( 1 < 2 as ?x ) { ?s ( <p> / :q ? ) ?o } }"),
        ("f:a\\#b f:%C4%8D.", "f:a\\#b f:%C4%8D ."),
    ],
)
def test_tokens(text, tokens):
    found = list(tokens_of(text))
    assert " ".join(token.text for token in found) == tokens
    assert all(text[token.start : token.end] == token.text for token in found)


def test_terms_have_their_iris_and_places():
    query = Query(
        "PREFIX g: <sub/#>\nBASE <http://b.test/x/>\nASK {\n  g:a f:číslo <../c>, 'g:d' }"
    )
    assert [(query.place(token.start), iri) for token, iri in query.iris(BASE).items()] == [
        ((4, 3), BASE + "sub/#a"),
        ((4, 7), PREFIXES["f"] + "%C4%8D%C3%ADslo"),
        ((4, 15), "http://b.test/c"),
    ]
    assert (query.form, query.body[-2].kind, query.body[-2].depth) == ("ASK", Kind.STRING, 1)


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("SELECT ?d { ?d a graf:Document FILTER (?d != <notes%2Froman>) }", 1),
        ("SELECT ?d { ?d a graf:Document FILTER (?d != f:%2From && ?d != '\\from') }", 1),
        ("SELECT ?d { ?d a graf:Document FILTER (?d != '" + "(" * 500 + "') }", 1),
        ("SELECT ?service (1 AS ?seraice) { ?service a graf:Document } # " + "{" * 500, 1),
        ("SELECT*FROM<absent>{?d a graf:Document}", 0),
        ("PREFIX:<urn:x:>SELECTDISTINCT?d{?d a graf:Document}", 1),
        (
            "SELECT * { VALUES (?a ?b) {"
            + "(<a> -1)" * 5000
            + "} FILTER (?b IN ("
            + "-1," * 5000
            + "2)) }",
            5000,
        ),
    ],
    ids=range(7),
)
def test_words_and_brackets_count_only_where_they_are_syntax(store, query, count):
    assert len(graf2rdf.query(store, query).rows) == count


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("SELECT ?service { ?service <p> }", "bad-query"),
        ("SELECT * { ?service ?p ?o . nope:a ?p ?o }", "bad-query"),
        ("ASK {{ FILTER(1<2)SERVICE#>\n<{}>{{}} }}", "service-refused"),
        ("PREFIX : <{}> ASK {{ SERVICE:{{}} }}", "bad-query"),
    ],
)
def test_service_is_told_from_a_variable(store, server, query, code):
    result = run("query", store, query.format(server.url) if "{}" in query else query)
    assert (result.stderr.startswith(f"error[{code}]"), server.asked) == (True, []), result.stderr


@pytest.mark.parametrize(
    "body",
    [
        "FILTER " + "( # )\n" * 20_000 + "1" + ")" * 20_000,
        "FILTER (1<" + "(" * 20_000 + "1" + ")" * 20_000 + "&&2>1)",
        "FILTER (1" + "+1" * 20_000 + ")",
        "{}" + " UNION {}" * 20_000,
        "?a a 1" + ",1" * 20_000,
        "?a a (" + " 1" * 20_000 + ")",
    ],
    ids=range(6),
)
def test_no_query_overflows_the_stack(store, body, tmp_path):
    (tmp_path / "q.rq").write_text(f"ASK {{ {body} }}")
    result = subprocess.run(
        [*COMMAND, "query", store, tmp_path / "q.rq"], capture_output=True, text=True
    )
    assert (result.returncode, "over-limit" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("f:číslo", "číslo!"),
        ("f:%C4%8D%C3%ADslo", "číslo!"),
        ("f:%c4%8díslo", "číslo!"),
        (f"<{PREFIXES['f']}číslo>", "číslo!"),
        (f"<{PREFIXES['f']}\\u010Díslo>", "číslo!"),
        ("mine:íslo", "číslo!"),
        ("f:a\\/b", "a/b!"),
    ],
)
def test_a_feature_is_found_by_any_spelling(store, term, value):
    query = f"PREFIX mine: <{PREFIXES['f']}č> SELECT ?v ('f:číslo' AS ?s) {{ ?a {term} ?v }}"
    for source in (store, store.with_name("in")):
        assert graf2rdf.query(source, query).rows == [(value, "f:číslo")]


def test_rdf_xml_is_well_formed_or_refused(store):
    query = "CONSTRUCT { ?a a f:1 ; f:číslo ?v, 'a\\r<&'@en, 2 ; <urn:x:p> [ graf:label '' ] } { ?a f:číslo ?v }"
    xml, nt = (
        run("query", store, query, "--format", name).stdout_bytes for name in ("rdfxml", "nt")
    )
    graph = rdflib.Graph().parse(data=xml, format="xml")
    assert (len(graph), graph.isomorphic(rdflib.Graph().parse(data=nt, format="nt"))) == (6, True)
    result = run("query", store, "CONSTRUCT { <a> <urn:x:1> 2 } {}", "--format", "rdfxml")
    assert (result.exit_code, "RDF/XML cannot write" in result.stderr) == (2, True)


def test_rdf_xml_has_a_part_for_a_feature_with_no_xml_name(tmp_path):
    nested = '<f name="č"><fs><f name="2" value="y"/></fs></f>'
    repeated = '<f name="1" value="p"/><f name="1" value="q"/><f name="3"/>'
    annotations = "".join(
        f'<a xml:id="a{n}" label="t" ref="n"><fs>{features}</fs></a>'
        for n, features in enumerate(['<f name="1" value="x"/>', nested, repeated])
    )
    document(tmp_path / "in", x=f'<node xml:id="n"/>{annotations}')
    result = run("query", tmp_path / "in", "CONSTRUCT WHERE { ?s ?p ?o }", "--format", "rdfxml")
    assert "parts stand for 6 triples" in result.stderr
    (tmp_path / "answer.rdf").write_bytes(result.stdout_bytes)
    graf2rdf.convert(tmp_path / "answer.rdf", tmp_path / "back", to="graf")
    assert content(tmp_path / "back") == content(tmp_path / "in")
