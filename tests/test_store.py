"""A store on disk loses nothing, counts nothing twice, and knows when it is damaged."""

import json
import os
import shutil

import pyoxigraph
import pytest
from support import BASE, EXAMPLE, STANDARD, TREEBANK, content, document, edit, run

import graf2rdf

COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    graf2rdf.load(EXAMPLE, folder := tmp_path_factory.mktemp("loaded"), link=True)
    return folder


@pytest.fixture
def store(loaded, tmp_path):
    """Its path has the letters of `lock` in it."""
    return shutil.copytree(loaded, tmp_path / "sherlock/store")


def as_released(store):
    """The record of the first release had no sources and no checksums."""
    record = json.loads((store / "graf2rdf-store.json").read_text())
    del record["sources"], record["files"]
    (store / "graf2rdf-store.json").write_text(json.dumps(record))


def layers(store):
    return len(graf2rdf.query(store, "SELECT ?l { ?l a graf:Layer }").rows)


@pytest.mark.parametrize("part", ["file", "extract.nq", "extract"])
def test_part_of_a_document_is_refused(store, part, tmp_path):
    source = [EXAMPLE / "written/fleas-ne.xml", "--root", EXAMPLE]
    if part != "file":
        graf2rdf.convert(
            source[0], tmp_path / part, root=EXAMPLE, to="nq" if "." in part else "graf"
        )
        source = [tmp_path / part]
    result = run("load", *source, "--store", store)
    assert (result.exit_code, "fleas-fn, fleas-ptb" in result.stderr, layers(store)) == (
        2,
        True,
        15,
    )
    assert "layers-dropped" in run("load", *source, "--store", store, "--force").stderr
    assert layers(store) == 11


def test_part_of_a_treebank_under_another_name(tmp_path):
    corpus, store = shutil.copytree(TREEBANK, tmp_path / "in"), tmp_path / "store"
    (corpus / "pes.a").rename(corpus / "a-tree.a")
    (corpus / "pes.w").rename(corpus / "words.w")
    edit(corpus / "a-tree.a", "pes.w", "words.w")
    graf2rdf.load(corpus / "words.w", store)
    assert (graf2rdf.load(corpus / "a-tree.a", store).replaced, layers(store)) == (1, 2)
    assert "part-of-document" in run("load", corpus / "words.w", "--store", store).stderr
    assert graf2rdf.query(store, COUNT).rows == graf2rdf.query(corpus, COUNT, words=True).rows


@pytest.mark.parametrize("is_old", [False, True])
def test_added_replaced_and_taken(is_old, tmp_path):
    def load(name):
        return run("load", tmp_path / name, "--store", tmp_path / "store", "--no-words").stderr

    document(tmp_path / "mine", x="")
    document(tmp_path / "theirs", "Another text", x="")
    assert load("mine").endswith(": 1 added, 0 replaced.\n")
    document(tmp_path / "mine", name="more", x="")
    assert load("mine").startswith(
        f"Loaded 2 documents into {tmp_path / 'store'}: 1 added, 1 replaced."
    )
    if is_old:
        as_released(tmp_path / "store")
    assert load("theirs").startswith("warning[iri-taken]")
    assert load("theirs").startswith("Loaded")


def test_two_linked_corpora_count_as_each_alone(store):
    def counts(source):
        repeated = "SELECT ?s { ?s ?p ?o } GROUP BY ?s ?p ?o HAVING (COUNT(*) > 1)"
        assert graf2rdf.query(source, repeated).rows == []
        return sum(n for _, n in graf2rdf.query(source, "nouns").rows)

    right = 2 * counts(store)
    graf2rdf.load(EXAMPLE, store, base="http://a.test/", link=True)
    assert counts(store) == right
    # The first release gave each corpus all of its own.
    pyoxigraph.Store(store).update(
        "ADD <http://a.test/@links> TO <https://example.org/corpus/@links>"
    )
    as_released(store)
    before = content(store)
    assert (counts(store), content(store)) == (right, before)
    graf2rdf.load(EXAMPLE, store, base="http://a.test/")
    assert counts(store) == right / 2


def flip(data):
    at = len(data) // 3
    return data[:at] + bytes([data[at] ^ 255]) + data[at + 1 :]


DAMAGE = {"flipped": flip, "cut": lambda data: data[: len(data) // 2], "gone": None}


def damage(file, how):
    if DAMAGE[how]:
        status = file.stat()
        file.write_bytes(DAMAGE[how](file.read_bytes()))
        os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    else:
        file.unlink()


def commands(store):
    yield "query", store, COUNT
    yield "convert", store, "-o", store.with_name("back"), "--to", "graf"
    yield from ((name, store) for name in ("info", "validate", "tagsets"))
    yield "diff", store, EXAMPLE
    yield "publish", store, "-o", store.with_name("site"), "--base", "http://x.test/"
    yield "load", STANDARD, "--store", store
    yield "serve", store, "--port", "0"


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize("how", DAMAGE)
def test_damage_to_any_file_is_bad_store_in_every_command(store, how, is_old):
    if is_old:
        as_released(store)
    tables = sorted(store.glob("*.sst"))
    for file in [*tables, *store.glob("MANIFEST-*"), store / "CURRENT"]:
        whole = file.read_bytes()
        damage(file, how)
        # The commands open a store alike, so not each of them needs each table.
        for command in list(commands(store))[: 1 if file in tables[1:-1] else None]:
            result = run(*command)
            assert (result.exit_code, result.stderr[:16]) == (2, "error[bad-store]"), (
                file,
                command,
            )
        file.write_bytes(whole)


def test_damage_to_a_large_store_without_checksums(store, monkeypatch):
    """Only what a query reads can be found, so the answer is either right or refused."""
    as_released(store)
    monkeypatch.setattr("graf2rdf.store.damage._READ_THROUGH", 0)
    right, refused = run("query", store, COUNT).stdout, set()
    for file in [*store.glob("*.sst"), *store.glob("MANIFEST-*")]:
        whole = file.read_bytes()
        for how in ("flipped", "cut"):
            damage(file, how)
            if (result := run("query", store, COUNT)).stdout != right:
                assert result.stderr.startswith("error[bad-store]"), (file, how)
                refused.add((how, file.stat().st_size > 50_000))
            file.write_bytes(whole)
    assert refused >= {("flipped", True), ("cut", False)}


@pytest.mark.parametrize("source", [EXAMPLE, EXAMPLE / "written/fleas.hdr"], ids=["all", "one"])
def test_files_that_look_like_the_stores_own_survive(store, source):
    mine = dict.fromkeys(
        ("20261220.log", "261220.log", "1.log", "7.sst", "LOG.old.1"), b"mine\n" * 9000
    )
    for name, data in mine.items():
        (store / name).write_bytes(data)
    for _ in range(2):
        graf2rdf.load(source, store, root=EXAMPLE, link=True)
    assert ({name: (store / name).read_bytes() for name in mine}, layers(store)) == (mine, 15)


def test_loading_another_document_keeps_other_peoples_statements(tmp_path):
    first, store = tmp_path / "first.nt", tmp_path / "store"
    graf2rdf.convert(document(tmp_path / "a", name="a", s=""), first)
    with first.open("a") as file:
        file.write(f'<urn:me> <urn:name> "Me" .\n<{BASE}> <urn:licence> <urn:open> .\n')
    graf2rdf.load(first, store)
    graf2rdf.load(document(tmp_path / "b", name="b", s=""), store)
    found = graf2rdf.query(store, "SELECT ?o { ?s <urn:name>|<urn:licence> ?o }").rows
    assert sorted(found) == [("Me",), ("urn:open",)]
