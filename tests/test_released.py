"""What has been released keeps working. The fixtures here are only ever added to."""

import inspect
import shutil

import pytest
import rdflib
from support import FIXTURES, PREFIXES, STANDARD, content, document

import graf2rdf
from graf2rdf.cli.main import cli
from graf2rdf.support import codes

RELEASED = FIXTURES / "released"


def public_names():
    for name in graf2rdf.__all__:
        yield name
        if inspect.isfunction(thing := getattr(graf2rdf, name)):
            yield from (f"{name}({parameter})" for parameter in inspect.signature(thing).parameters)
    for name, command in cli.commands.items():
        yield f"command:{name}"
        yield from (f"{name}:{o}" for p in command.params for o in p.opts if o.startswith("-"))
    yield from (f"code:{code}" for code in (*codes.NOTES, *codes.WARNINGS, *codes.ERRORS))
    for term in rdflib.Graph().parse(graf2rdf.ontology_path()).subjects():
        if term.startswith(PREFIXES["graf"]):
            yield term.replace(PREFIXES["graf"], "graf:")


def test_no_public_name_goes_and_new_ones_are_recorded():
    assert set(public_names()) == set((RELEASED / "names.txt").read_text("utf-8").split())


@pytest.mark.parametrize("shards", sorted(RELEASED.glob("format-*")), ids=lambda path: path.name)
def test_stored_rdf_and_shards_open_whole(shards, tmp_path):
    log = graf2rdf.convert(shards, tmp_path / "back", to="graf").log
    assert (content(tmp_path / "back"), log.cases) == (content(STANDARD), [])
    folder = shutil.copytree(shards, tmp_path / "shards")
    graf2rdf.convert(STANDARD, folder, shard=True, to="nt")
    assert not list(folder.rglob("*.trig"))  # the manifest said that they were ours to remove


@pytest.mark.parametrize("archive", sorted(RELEASED.glob("store-*")), ids=lambda path: path.name)
def test_a_stored_store_opens_whole_and_takes_more(archive, tmp_path):
    shutil.unpack_archive(archive, store := tmp_path / "store")
    log = graf2rdf.convert(store, tmp_path / "back", to="graf").log
    assert (content(tmp_path / "back"), log.cases) == (content(STANDARD), [])
    graf2rdf.load(document(tmp_path / "more", tok='<node xml:id="n"/>'), store)
    assert graf2rdf.info(store).documents == 2
