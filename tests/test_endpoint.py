"""Outside stores: a real Virtuoso on loopback, and small servers that misbehave."""

import http.server
import subprocess
import threading
from collections import Counter
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from support import (
    EXAMPLE,
    TREEBANK,
    content,
    edit,
    free_port,
    program,
    run,
    running,
    same_xml,
    serving,
)

import graf2rdf
from graf2rdf.querying.examples import examples
from graf2rdf.store.outside import graph_store
from graf2rdf.store.outside import http as store_http

ALIGN = ["s:penn", "fn:ne"]
CAP = 10_000


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    folder, sql, web = tmp_path_factory.mktemp("virtuoso"), free_port(), free_port()
    (folder / "virtuoso.ini").write_text(
        "[Database]\nDatabaseFile=v.db\nErrorLogFile=v.log\nTransactionFile=v.trx\nxa_persistent_file=v.pxa\nTempStorage=TempDatabase\n"
        "[TempDatabase]\nDatabaseFile=t.db\nTransactionFile=t.trx\n"
        f"[Parameters]\nServerPort=127.0.0.1:{sql}\nDisableUnixSocket=1\nCaseMode=2\nNumberOfBuffers=40000\nMaxDirtyBuffers=30000\nMaxQueryMem=1G\n"
        f"[HTTPServer]\nServerPort=127.0.0.1:{web}\nServerRoot=.\nServerThreads=4\nCharset=UTF-8\n"
        f"[SPARQL]\nResultSetMaxRows={CAP}\n"
    )
    with running(
        [program("virtuoso-t"), "-f", "-c", "virtuoso.ini"],
        web,
        cwd=folder,
        stderr=subprocess.DEVNULL,
    ):
        yield SimpleNamespace(
            graphs=f"http://127.0.0.1:{web}/sparql-graph-crud-auth",
            sparql=f"http://127.0.0.1:{web}/sparql",
        )


@pytest.fixture
def virtuoso(started, monkeypatch):
    """With the account that a new database has."""
    monkeypatch.setenv("GRAF2RDF_USER", "dba")
    monkeypatch.setenv("GRAF2RDF_PASSWORD", "dba")
    return started


def test_masc_goes_in_answers_alike_and_comes_back(virtuoso, masc_sample, tmp_path):
    base = "http://masc.test/"
    for target in ({"endpoint": virtuoso.graphs}, {"store": tmp_path / "store"}):
        graf2rdf.load(masc_sample, **target, base=base, align=ALIGN, link=True)
    with_rows = 0
    for name in examples():
        theirs, ours = (
            graf2rdf.query(source, name, base=base).rows
            for source in (virtuoso.sparql, tmp_path / "store")
        )
        assert Counter(theirs) == Counter(ours), name
        with_rows += bool(ours)
    assert with_rows >= 10
    graf2rdf.convert(virtuoso.sparql, tmp_path / "back", to="graf", base=base)
    same_xml(masc_sample, tmp_path / "back")
    capped, limited = (
        graf2rdf.query(virtuoso.sparql, f"SELECT ?n {{ ?n a graf:Node }} {limit}", base=base)
        for limit in ("", f"LIMIT {CAP}")
    )
    assert (len(capped.rows), list(capped.log.counts), list(limited.log.counts)) == (
        CAP,
        ["result-capped"],
        [],
    )


def test_awkward_content_and_loading_again(virtuoso, standard, tmp_path):
    base = "http://standard.test/"
    graf2rdf.load(standard, endpoint=virtuoso.graphs, base=base)
    edit(standard / "data/talk-tok.xml", 'value="A"', 'value="\\U0001F600 &quot;é&#9;"')
    graf2rdf.load(standard, endpoint=virtuoso.graphs, base=base)
    log = graf2rdf.convert(virtuoso.sparql, tmp_path / "back", to="graf", base=base).log
    assert (content(tmp_path / "back"), log.cases) == (content(standard), [])
    options = {"base": base, "kwic": "a"}
    assert graf2rdf.query(virtuoso.sparql, "SELECT ?a { ?a f:gloss 'Ann' }", **options).rows[0][
        :3
    ] == ("<s>", "Ann", " 👋 waves back</s> ")
    assert graf2rdf.query(virtuoso.sparql, "ASK { <data/talk> a graf:Document }", base=base).boolean
    assert (
        len(
            graf2rdf.query(
                virtuoso.sparql, "CONSTRUCT WHERE { ?l graf:document <data/talk> }", base=base
            ).rows
        )
        == 3
    )


def test_a_cut_graph_is_noticed_and_a_whole_one_is_not(virtuoso):
    def codes(places):
        digits = "".join(f"VALUES ?d{p} {{ 0 1 2 3 4 5 6 7 8 9 }} " for p in range(places))
        number = " + ".join(f"{10**p} * ?d{p}" for p in range(places))
        query = f"CONSTRUCT {{ <s> <p> ?n }} {{ {digits} BIND ({number} AS ?n) }}"
        return list(graf2rdf.query(virtuoso.sparql, query, base="http://x.test/").log.counts)

    assert (codes(3), codes(5)) == ([], ["result-capped"])


def test_loading_into_the_address_for_queries(virtuoso):
    assert "Graph Store Protocol" in run("load", EXAMPLE, "--endpoint", virtuoso.sparql).stderr


def test_loading_into_a_web_page():
    with serving(EXAMPLE) as site:
        assert "gives a web page" in run("load", EXAMPLE, "--endpoint", site).stderr


@pytest.mark.parametrize("password", [None, "wrong"])
def test_missing_or_wrong_credentials(virtuoso, monkeypatch, password):
    monkeypatch.setenv("GRAF2RDF_PASSWORD", password) if password else monkeypatch.delenv(
        "GRAF2RDF_USER"
    )
    result = run("load", EXAMPLE, "--endpoint", virtuoso.graphs)
    assert (result.exit_code, "GRAF2RDF_USER" in result.stderr, "wrong" in result.stderr) == (
        2,
        True,
        False,
    )


def test_the_way_back_from_an_endpoint_with_a_low_cap(tmp_path):
    with serving(EXAMPLE, "--max-rows", "97") as site:
        assert "at most 97 rows" in run("query", site + "sparql", "SELECT * { ?s ?p ?o }").stderr
        assert not graf2rdf.query(site + "sparql", "by-genre").log.cases
        graf2rdf.convert(site + "sparql", tmp_path / "back", to="graf")
        assert "loaded without --link" in run("query", site + "sparql", "nouns").stderr
        assert "does not parse" in run("query", site + "sparql", "SELECT {").stderr
    assert content(tmp_path / "back") == content(EXAMPLE)


@contextmanager
def answering(statuses):
    """A server that gives these statuses in turn, and then 204. It yields its address and what it was asked."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def answer(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            asked.append((self.command, self.headers["Authorization"]))
            self.send_response(statuses.pop(0) if statuses else 204)
            self.send_header("WWW-Authenticate", 'Basic realm="x"')
            self.end_headers()

        do_PUT = do_POST = do_DELETE = answer  # noqa: N815

    asked = []
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/store", asked
        finally:
            server.shutdown()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(store_http, "RETRY_AFTER", (0, 0))


def test_passing_faults_are_retried_with_basic_or_bearer_credentials(impatient, monkeypatch):
    monkeypatch.setenv("GRAF2RDF_USER", "me")
    with answering([401, 503, 500]) as (url, asked):
        graf2rdf.load(TREEBANK, endpoint=url)
        assert asked == [("POST", None), *[("POST", "Basic bWU6")] * 3, ("PUT", "Basic bWU6")]
        monkeypatch.setenv("GRAF2RDF_TOKEN", "t")
        graf2rdf.load(TREEBANK, endpoint=url)
        assert asked[-1] == ("PUT", "Bearer t")


def test_half_a_document_is_not_left_behind(impatient, monkeypatch):
    monkeypatch.setattr(graph_store, "_REQUEST_BYTES", 50_000)
    with answering([204, 204, 503, 503, 503]) as (url, asked):
        result = run("load", TREEBANK, "--endpoint", url)
    assert (result.exit_code, "503" in result.stderr) == (2, True)
    assert [method for method, _ in asked] == ["POST", "PUT", "POST", "POST", "POST", "DELETE"]


def test_endpoints_that_are_not(impatient, monkeypatch):
    assert "there is no answer" in run("query", f"http://127.0.0.1:{free_port()}/", "ASK {}").stderr
    refused = run(
        "load", EXAMPLE, "--endpoint", f"http://me:secret@127.0.0.1:{free_port()}/"
    ).stderr
    assert ("not in the URL" in refused, "secret" in refused) == (True, False)
    assert "either" in run("load", EXAMPLE).stderr
    monkeypatch.setenv("GRAF2RDF_TOKEN", "sécret")
    refused = run("query", f"http://127.0.0.1:{free_port()}/", "ASK {}").stderr
    assert ("GRAF2RDF_TOKEN" in refused, "cret" in refused) == (True, False)
