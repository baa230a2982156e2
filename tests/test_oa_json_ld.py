"""Web Annotations as JSON-LD are what a consumer of the W3C's form expects."""

import json
import socket

import pyoxigraph
import pytest
from exported import Export
from support import BASE, EXAMPLE, STANDARD, document, lacking, parse

import graf2rdf

CONTEXT = "http://www.w3.org/ns/anno.jsonld"


def page_of(source, scratch, **options):
    graf2rdf.convert(source, scratch / "page.jsonld", to="oa", **options)
    return json.loads((scratch / "page.jsonld").read_bytes())


def annotations_on_text():
    """From the XML. Its treebank has a trace, which covers nothing."""
    found = set()
    for file in EXAMPLE.glob("*/*-*.xml"):
        root, address = parse(file), file.relative_to(EXAMPLE).with_suffix("").as_posix()
        xml_id = "{http://www.w3.org/XML/1998/namespace}id"
        placed = {n.get(xml_id) for n in root.iter("{*}node") if n.find("{*}link") is not None}
        placed |= {edge.get("from") for edge in root.iter("{*}edge")}
        found |= {
            f"{BASE}{address}#{a.get(xml_id)}" for a in root.iter("{*}a") if a.get("ref") in placed
        }
    return found


def test_a_frame_finds_every_annotation(vocab, tmp_path):
    try:
        from pyld import jsonld
    except ImportError:
        lacking("PyLD is not installed")

    def load(url, options):
        assert url == CONTEXT
        return {
            "contextUrl": None,
            "documentUrl": url,
            "document": json.loads((vocab / "oa/anno.jsonld").read_bytes()),
        }

    framed = jsonld.frame(
        page_of(EXAMPLE, tmp_path),
        {"@context": CONTEXT, "type": "Annotation"},
        {"documentLoader": load},
    )["@graph"]
    assert {a["id"] for a in framed} == annotations_on_text()
    assert all(a["motivation"] == "tagging" and a["target"] and a["body"]["value"] for a in framed)


def test_plain_json_has_each_annotation_whole_and_nothing_is_fetched(tmp_path, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("a connection was made"))
    page = page_of(EXAMPLE, tmp_path)
    assert (page["@context"], page["type"]) == (CONTEXT, "AnnotationPage")
    assert sorted(a["id"] for a in page["items"]) == sorted(annotations_on_text())
    place = next(a for a in page["items"] if a["id"].endswith("fleas-ne#ne-a1"))
    text = (EXAMPLE / place["target"]["source"].removeprefix(BASE)).read_bytes().decode()
    position, quote = place["target"]["selector"]
    assert (text[position["start"] : position["end"]], quote["exact"]) == ("Tromsø", "Tromsø")
    assert (place["body"]["type"], place["body"]["value"]) == ("TextualBody", "location")


@pytest.mark.parametrize("source", [EXAMPLE, STANDARD], ids=lambda path: path.name)
def test_it_has_the_triples_of_the_turtle(source, vocab, tmp_path):
    items = page_of(source, tmp_path, link=True)["items"]
    inlined = json.loads((vocab / "oa/anno.jsonld").read_bytes()) | {"@graph": items}
    turtle = Export(source, "oa", tmp_path, link=True).path
    assert set(pyoxigraph.parse(json.dumps(inlined), pyoxigraph.RdfFormat.JSON_LD)) == set(
        pyoxigraph.parse(path=turtle)
    )


def test_a_corpus_with_no_annotations_gives_an_empty_page(tmp_path):
    assert page_of(document(tmp_path / "in", x=""), tmp_path)["items"] == []
