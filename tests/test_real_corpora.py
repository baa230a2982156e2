from collections import Counter

import graf
import pytest
from lxml import etree
from support import EXAMPLE, Rdf, case, parse, round_trip, run, same_xml, xpath

import graf2rdf

FOLDERS = """dkpro-core-uima dkpro-wsd epic-masc etcbc4 masc-1.0.3 masc-resource-headers
    opennlp-fakemasc poio-elan poio-hinuq poio-quanthistling poio-toolbox""".split()


@pytest.fixture(scope="module")
def masc_back(masc_sample, tmp_path_factory):
    return round_trip(masc_sample, tmp_path_factory.mktemp("trip"), jobs=2)


def schema_errors(real, folder):
    schemas = {"graph": "graf-standoff.xsd", "documentHeader": "graf-document.xsd"}
    schemas = {
        root: etree.XMLSchema(etree.parse(real / "xsd" / name)) for root, name in schemas.items()
    }
    roots = {path: parse(path) for path in folder.rglob("*") if path.suffix in (".xml", ".hdr")}
    checked = {path: schemas.get(etree.QName(root).localname) for path, root in roots.items()}
    assert any(checked.values())
    return [
        (p.name, str(s.error_log)) for p, s in checked.items() if s and not s.validate(roots[p])
    ]


def test_masc_comes_back(masc_sample, masc_back):
    back, log = masc_back
    same_xml(masc_sample, back)
    dangling = case(log, "dangling-reference")
    assert (dangling.file.rpartition("/")[2], dangling.line) == ("wsj_0169-ptbtok.xml", 1317)


def test_the_rdf_of_masc_has_the_counts_of_its_xml(masc_sample, masc_back):
    in_xml = Counter(
        etree.QName(e).localname for p in masc_sample.glob("data/**/*.xml") for e in parse(p).iter()
    )
    rdf = (masc_back[0].parent / "trip.nq").read_bytes()
    for element, name in {
        "region": b"Region",
        "node": b"Node",
        "edge": b"Edge",
        "a": b"Annotation",
    }.items():
        assert rdf.count(b"#type> <https://w3id.org/graf2rdf/graf#%b> " % name) == in_xml[element]
    assert rdf.count(b"> <https://w3id.org/graf2rdf/feature#") == in_xml["f"] > 10_000


def test_regenerated_masc_and_the_example_pass_the_anc_schemas(real, masc_back):
    assert schema_errors(real, masc_back[0]) == []
    assert schema_errors(real, EXAMPLE) == []


def test_graf_python_reads_the_same_from_regenerated_masc(masc_sample, masc_back):
    def read(header):
        found = graf.GraphParser().parse(str(header))
        return {
            n.id: [(a.label, dict(a.features.items())) for a in n.annotations] for n in found.nodes
        }

    headers = [
        h for h in masc_sample.rglob("*.hdr") if h.stem != "wsj_0169"
    ]  # it cannot read that one
    assert len(headers) > 10
    for header in headers:
        assert read(masc_back[0] / header.relative_to(masc_sample)) == read(header)


@pytest.mark.parametrize("folder", FOLDERS)
def test_each_producer_comes_back(real, folder, tmp_path):
    same_xml(real / folder, round_trip(real / folder, tmp_path, "nq.gz")[0])


def test_the_draft_is_written_as_version_1(real, tmp_path):
    back, _ = round_trip(real / "draft-0.99", tmp_path)
    assert graf2rdf.diff(real / "draft-0.99", back).same
    old, new = parse(real / "draft-0.99/110CYL068-NE.xml"), back / "110CYL068-NE.xml"
    assert xpath(new, "/g:graph/g:a/g:fs/g:f/@value") == [s.text for s in old.iter("{*}string")]
    assert xpath(new, "/g:graph/g:a[1]/@*") == ["Organization", "n0", "xces"]
    assert (back / "110CYL068.txt").read_bytes() == (real / "draft-0.99/110CYL068.txt").read_bytes()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("pre-standard", "tc37-0.99.xml: the namespace http://www.tc37sc4.org/ns/GrAF/0.99"),
        ("pre-standard/tc37-v0.1.6.xml", "tc37sc4.org/graf-v0.1.6"),
        ("truncated", "110CYL068-pb.xml:3389: not well-formed XML"),
        ("xsd", "holds no GrAF"),
    ],
)
def test_refusals(real, source, message, tmp_path):
    result = run("convert", real / source, "-o", tmp_path / "x.nq")
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_masc_1_chunks_have_the_tokens_as_children(real, tmp_path):
    rdf = Rdf(real / "masc-1.0.3/data/written/114CUL059.anc", tmp_path)
    assert rdf.values("<114CUL059-nc#n0> graf:child ?x") == [
        f"114CUL059-penn#n{i}" for i in range(4)
    ]
    assert rdf.values(
        "<114CUL059-nc> graf:header/graf:part+ [ a graf:LabelUsage ; graf:label ?x ]"
    ) == ["nchunk"]


def test_masc_1_upgrades_to_layers_that_pass_the_anc_schema(real, tmp_path):
    header = real / "masc-1.0.3/data/written/114CUL059.anc"
    log = graf2rdf.convert(header, tmp_path / "new", to="graf", dialect="anc").log
    assert [
        name for name, _ in schema_errors(real, tmp_path / "new") if name.endswith(".xml")
    ] == []
    assert graf2rdf.diff(header, tmp_path / "new").same
    assert len(graf.GraphParser().parse(str(tmp_path / "new/114CUL059.hdr")).nodes) > 300
    assert any("xces.org/schema/2003" in c.message for c in log.cases if c.code == "dialect-loss")


@pytest.mark.parametrize("folder", ["poio-elan", "poio-toolbox"])
def test_times_are_not_taken_for_offsets(real, folder, tmp_path):
    rdf = Rdf(real / folder, tmp_path)
    assert rdf.values("?x a graf:Region") == rdf.values("?x graf:startTime ?t") != []
    assert rdf.values("?x graf:start ?offset") == []
