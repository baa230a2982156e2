import gzip
import hashlib
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urldefrag, urljoin

import lxml.html
import pyoxigraph
import pyshacl
import pytest
import rdflib
from playwright.sync_api import expect
from proxies import nginx_command
from support import (
    EXAMPLE,
    STANDARD,
    TREEBANK,
    content,
    document,
    edit,
    fetch,
    free_port,
    program,
    run,
    running,
)

import graf2rdf

LICENCE = "https://creativecommons.org/licenses/by/4.0/"
VOID = "http://rdfs.org/ns/void#"
STOCK = "location / { try_files $uri $uri/ =404; }"
TITLE = "A </script><b>corpus"


@pytest.fixture(scope="module")
def site():
    """In a folder that a web server's own user can read."""
    with tempfile.TemporaryDirectory() as folder:
        root, port = Path(folder), free_port()
        root.chmod(0o755)
        corpus = document(
            shutil.copytree(EXAMPLE, root / "source"), name="café & 100%", x='<node xml:id="n"/>'
        )
        base = f"http://127.0.0.1:{port}/my/corpus/"
        result = graf2rdf.publish(
            corpus, root / "my/corpus", base=base, license=LICENCE, title=TITLE, link=True, jobs=2
        )
        yield SimpleNamespace(
            root=root, folder=root / "my/corpus", source=corpus, port=port, base=base, result=result
        )


@pytest.mark.parametrize("shapes", ["dcat-ap-SHACL", "shapes", "range"])
def test_the_catalogue_passes_dcat_ap(site, vocab, shapes, tmp_path):
    graf2rdf.publish(TREEBANK, tmp_path / "bare", base="https://x.test/")
    rules = rdflib.Graph().parse(vocab / f"dcat-ap/{shapes}.ttl")
    # The published file lists a few property shapes that it never defines, and pySHACL stops at those.
    for shape in [
        s for s in rules.objects(None, rdflib.SH.property) if rules.value(s, rdflib.SH.path) is None
    ]:
        rules.remove((None, rdflib.SH.property, shape))
    for folder in (site.folder, tmp_path / "bare"):
        conforms, _, text = pyshacl.validate(str(folder / "dcat.ttl"), shacl_graph=rules)
        assert conforms, text
    described = rdflib.Graph().parse(site.folder / "dcat.ttl")
    described.remove((None, rdflib.DCTERMS.title, None))
    assert shapes == "range" or not pyshacl.validate(described, shacl_graph=rules)[0]


def assert_void_counts_are_exact(folder):
    dump, void = pyoxigraph.Store(), pyoxigraph.Store()
    dump.load(gzip.decompress((folder / "dump.nq.gz").read_bytes()), pyoxigraph.RdfFormat.N_QUADS)
    void.load(path=folder / "void.ttl")

    def rows(store, query):
        return sorted(
            tuple(t.value for t in row)
            for row in store.query(query, prefixes={"void": VOID}, use_default_graph_as_union=True)
        )

    same = {
        "SELECT ?n ?m { ?d a void:Dataset ; void:triples ?n ; void:properties ?m }": "SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?p) AS ?m) { ?s ?p ?o }",
        "SELECT ?c ?n { ?x void:class ?c ; void:entities ?n }": "SELECT ?c (COUNT(DISTINCT ?s) AS ?n) { ?s a ?c } GROUP BY ?c",
        "SELECT ?p ?n { ?x void:property ?p ; void:triples ?n }": "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
        "SELECT ?t ?p ?n { ?x void:objectsTarget ?t ; void:linkPredicate ?p ; void:triples ?n }": """SELECT ?t ?p (COUNT(*) AS ?n) {
            VALUES ?t { "http://purl.org/olia/" "http://www.isocat.org/" } ?s ?p ?o FILTER (isIRI(?o) && STRSTARTS(STR(?o), ?t)) } GROUP BY ?t ?p""",
    }
    for stated, counted in same.items():
        assert rows(void, stated) == rows(dump, counted) != []


def test_void_counts(site, real, tmp_path):
    assert_void_counts_are_exact(site.folder)
    for corpus in (STANDARD, real / "epic-masc"):
        graf2rdf.publish(corpus, tmp_path / "x", base="https://x.test/", link=True, force=True)
        assert_void_counts_are_exact(tmp_path / "x")


def test_the_dump_has_its_size_and_sum_and_converts_back(site, tmp_path):
    data = (site.folder / "dump.nq.gz").read_bytes()
    stated = {str(o) for o in rdflib.Graph().parse(site.folder / "dcat.ttl").objects()}
    assert {str(len(data)), hashlib.sha256(data).hexdigest()} <= stated
    assert (site.folder / "SHA256SUMS").read_text().split() == [
        hashlib.sha256(data).hexdigest(),
        "dump.nq.gz",
    ]
    graf2rdf.convert(site.folder / "dump.nq.gz", tmp_path / "back", to="graf")
    assert content(tmp_path / "back") == content(site.source)


def nginx(site):
    return nginx_command(
        site.root, site.port, f"root {site.root}; {STOCK} include {site.folder}/nginx.conf;"
    )


def apache(site, more=("rewrite", "headers")):
    modules = "".join(
        f"LoadModule {m}_module /usr/lib/apache2/modules/mod_{m}.so\n"
        for m in ("mpm_event", "authz_core", "mime", "dir", *more)
    )
    (
        site.root / "apache.conf"
    ).write_text(f"""{modules}ServerName 127.0.0.1\nListen 127.0.0.1:{site.port}\nUser nobody\nGroup nogroup
        PidFile {site.root}/apache.pid\nErrorLog /dev/stderr\nTypesConfig /dev/null\nAddType text/html .html\nDocumentRoot {site.root}
        <Directory {site.root}>\nOptions FollowSymLinks\nAllowOverride FileInfo\n</Directory>""")
    return [program("apache2"), "-D", "FOREGROUND", "-f", site.root / "apache.conf"]


@pytest.mark.parametrize("server", [nginx, apache])
def test_a_crawler_gets_rdf_or_html_for_every_iri(site, server):
    dump = gzip.decompress((site.folder / "dump.nq.gz").read_bytes())
    in_dump = {
        t
        for quad in pyoxigraph.parse(dump, pyoxigraph.RdfFormat.N_QUADS)
        for t in quad
        if isinstance(t, pyoxigraph.NamedNode)
    }
    pending = [site.base + "dcat", *(t.value for t in in_dump)]
    seen, triples, links = {site.base + "dump.nq.gz"}, set(), set()
    with running(server(site), site.port):
        for iri in (urldefrag(iri).url for iri in pending):
            if iri.startswith(site.base) and iri not in seen:
                seen.add(iri)
                rdf = fetch(iri, Accept="text/html;q=0.5, text/turtle")
                page = fetch(iri, Accept="text/html,application/xhtml+xml,*/*;q=0.8")
                assert (rdf.status, rdf.type, page.status, page.type) == (
                    200,
                    "text/turtle",
                    200,
                    "text/html",
                ), iri
                assert "Accept" in page.headers["Vary"]
                found = {
                    quad.triple for quad in pyoxigraph.parse(rdf.body, pyoxigraph.RdfFormat.TURTLE)
                }
                pending += [
                    t.value
                    for triple in found - triples
                    for t in triple
                    if isinstance(t, pyoxigraph.NamedNode)
                ]
                triples |= found
                links |= {
                    urljoin(iri, link)
                    for _, _, link, _ in lxml.html.fromstring(page.body).iterlinks()
                }
        assert [
            link for link in links if link.startswith(site.base) and fetch(link).status != 200
        ] == []
        assert fetch(site.base + "nothing").status == 404
    assert len(seen) == 25
    assert {quad.triple for quad in pyoxigraph.parse(dump, pyoxigraph.RdfFormat.N_QUADS)} <= triples


@pytest.fixture(scope="module")
def top():
    """A site at the top of its host, with documents named like folders, and texts named like pages."""
    with tempfile.TemporaryDirectory() as folder:
        (source := Path(folder, "in")).parent.chmod(0o755)
        layer = '<region xml:id="r" anchors="0 3"/><node xml:id="n"><link targets="r"/></node><a label="t" ref="n"/>'
        for name in ("a", "a/b", "é 1%", "é 1%/c", "page", "clash"):
            document((source / name).parent, "<b>Zoë", name.rpartition("/")[2], x=layer)
        for name, other in (("page", "other.html"), ("clash", "a.html")):
            (source / f"{name}.txt").rename(source / other)
            edit(source / f"{name}.hdr", f"{name}.txt", other)
        site, base = Path(folder, "site"), f"http://127.0.0.1:{(port := free_port())}/"
        log = graf2rdf.publish(source, site, base=base).log
        graf2rdf.convert(source, Path(folder, "oa.nt"), to="oa", base=base)
        (site / "nginx.conf").rename(Path(folder, "rules.conf"))
        yield SimpleNamespace(root=site, port=port, base=base, log=log)


def nginx_at_top(site):
    rules = f"root {site.root}; {STOCK} location /app/ {{ return 204; }} include {site.root.parent}/rules.conf;"
    return nginx_command(site.root.parent, site.port, rules)


ACCEPTS = {
    "application/n-quads,application/trig;q=0.95,application/ld+json;q=0.9,text/turtle;q=0.6,text/html;q=0.2": "turtle",
    "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2": "html",
    "text/turtle; q=.2, text/html;q=0.3": "html",
    "text/html;q=0.25, text/turtle;charset=utf-8;q=0.251": "turtle",
    "text/html;q=0.55,text/turtle;q=0.5": "html",
    "text/turtle;q=0.9, TEXT/HTML;q=1.0": "html",
    "text/turtle;q=0, */*": "html",
    "text/html;q=0.1, */*": "turtle",
    "text/html;q=0, text/*;q=0.1": "turtle",
    "text/html, */*": "html",
    "*/*": "turtle",
}


@pytest.mark.parametrize("server", [nginx_at_top, apache])
def test_weights_folder_names_and_texts(top, server):
    annotations = rdflib.Graph().parse(top.root.with_name("oa.nt"))
    sources = set(
        map(str, annotations.objects(None, rdflib.URIRef("http://www.w3.org/ns/oa#hasSource")))
    )
    assert [c.file for c in top.log.cases if c.code == "text-not-published"] == ["a.html"]
    assert len(sources) == 6
    with running(server(top), top.port):
        for address in ("", "a", "a/b", "%C3%A9%201%25", "%C3%A9%201%25/c"):
            for accept, wanted in ACCEPTS.items():
                reply = fetch(top.base + address, Accept=accept)
                assert (reply.status, reply.type) == (200, f"text/{wanted}"), (address, accept)
                assert address.encode() in reply.body
        for source in sources - {top.base + "a.html"}:
            text = fetch(source, Accept="text/html")
            assert (text.headers["Content-Type"], text.body.decode()) == (
                "text/plain; charset=utf-8",
                "<b>Zoë",
            )
        assert fetch(top.base + "app/x.js").status == (404 if server is apache else 204)


def test_apache_without_mod_rewrite_serves_the_files(top):
    with running(apache(top, more=()), top.port):
        types = [fetch(top.base + name).type for name in ("", "a.ttl", "a.txt")]
    assert types == ["text/html", "text/turtle", "text/plain"]


def test_the_pages_work_from_a_plain_file_server_and_from_the_disk(site, page):
    port = free_port()
    with running(
        [sys.executable, "-m", "http.server", "-b", "127.0.0.1", "-d", site.folder, str(port)], port
    ):
        page.goto(f"http://127.0.0.1:{port}/")
        expect(page.locator("h1")).to_have_text(TITLE)
        assert (
            json.loads(page.locator("script[type='application/ld+json']").text_content())["name"]
            == TITLE
        )
        page.click("details:has-text('newspaper') a")
        expect(page.locator("#text")).to_contain_text("The night ferry")
        page.click("header a")
        page.click("text=Vocabulary")
        expect(page.locator("tr:has(#annotates)")).to_contain_text(
            "The node or edge that the annotation is on."
        )
    page.goto((site.folder / "written/ferry-ne.html").as_uri() + "#ne-n0")
    expect(page.locator("#text .selected")).to_have_text("Bergen")


def test_the_report_and_the_warnings(site, standard, tmp_path):
    assert [condition.is_met for condition in site.result.conditions] == [True] * 4
    result = run("publish", TREEBANK, "-o", tmp_path / "x", "--base", "https://x.test/c")
    assert (result.exit_code, result.stdout.count("NOT MET"), "no-license" in result.stderr) == (
        0,
        3,
        True,
    )
    assert "license" not in (tmp_path / "x/dcat.ttl").read_text().lower()
    result = graf2rdf.publish(standard, tmp_path / "y", base="https://x.test/")
    assert (result.log.counts["personal-data"], result.conditions[3].is_met) == (7, True)


@pytest.mark.parametrize(
    "option", ["--base=urn:x:", "--license=CC-BY", "--base=https://x.test/$host/"]
)
def test_bad_options(option, tmp_path):
    assert (
        run("publish", EXAMPLE, "-o", tmp_path / "x", "--base=https://x.test/", option).exit_code
        == 2
    )


def test_a_language_given_takes_the_place_of_the_headers(tmp_path):
    graf2rdf.publish(EXAMPLE, tmp_path, base="http://x.test/", languages=["de"])
    assert set(re.findall(r"iso639-1/(\w+)", (tmp_path / "dcat.ttl").read_text("utf-8"))) == {"de"}
    with pytest.raises(graf2rdf.Graf2RdfError, match="ISO 639"):
        graf2rdf.publish(EXAMPLE, tmp_path / "other", base="http://x.test/", languages="Czech")
