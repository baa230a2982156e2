"""What is derived from a file is right, or something says that it is in doubt."""

import io
import shutil
import subprocess
import tarfile
import zipfile
from itertools import pairwise

import pytest
from support import (
    EXAMPLE,
    NS,
    STANDARD,
    Rdf,
    case,
    content,
    document,
    edit,
    graph,
    program,
    round_trip,
    run,
)

import graf2rdf

MEDIA = '<media><medium xml:id="text" type="text/plain"/><medium xml:id="tape" type="audio/x-wav"/></media>'
FILE_TYPES = '<fileStruct><fileType xml:id="f.text" medium="text"/><fileType xml:id="f.tape" medium="tape"/></fileStruct>'


def tokens(*anchors, more="", strings=()):
    features = [f'<fs><f name="string" value="{s}"/></fs>' for s in strings] or [""] * len(anchors)
    return "".join(
        f'<region xml:id="r{n}" anchors="{span}" {more}/><node xml:id="n{n}"><link targets="r{n}"/></node>'
        f'<a xml:id="a{n}" label="tok" ref="n{n}">{features[n]}</a>'
        for n, span in enumerate(anchors)
    )


def declared(folder, description):
    (folder / "resource.xml").write_text(
        f'<resourceHeader xmlns="{NS}"><resourceDesc>{FILE_TYPES}{MEDIA}{description}</resourceDesc></resourceHeader>'
    )
    return folder


def anchor_types(*rows):
    return f"<anchorTypes>{''.join(f'<anchorType xml:id={id!r} {more}/>' for id, more in rows)}</anchorTypes>"


def words(corpus, tmp_path, **options):
    """The text of each node, and the codes of the diagnostics. The corpus must come back, too."""
    rdf = Rdf(corpus, tmp_path, **options)
    assert content(round_trip(corpus, tmp_path, **options)[0]) == content(corpus)
    return [text for _, text in rdf.rows("SELECT ?n ?t { ?n graf:text ?t } ORDER BY ?n")], list(
        rdf.log.counts
    )


DEFAULT = 'medium="text" default="yes"'
INFERRED = ["anchors-inferred"]


@pytest.mark.parametrize(
    ("name", "anchors", "codes"),
    [
        *(
            (name, "7 11", [])
            for name in ("codepoint", "code-point", "checkpoint", "frame", "timeless", "char")
        ),
        *((name, "11 16", INFERRED) for name in ("byte-offset", "utf8Bytes", "OCTETS")),
        *((name, "8 12", INFERRED) for name in ("utf16", "UTF-16-characters", "codeUnit")),
    ],
)
def test_the_medium_decides_the_kind_and_the_name_the_unit(name, anchors, codes, tmp_path):
    corpus = document(tmp_path / "in", "Zoë, 😀 café", x=tokens(anchors))
    assert words(declared(corpus, anchor_types((name, DEFAULT))), tmp_path) == (["café"], codes)


def test_offsets_overrule_the_declared_unit(tmp_path):
    corpus = declared(
        document(tmp_path / "in", "Zoë dog", x=tokens("4 7")), anchor_types(("byte", DEFAULT))
    )
    assert words(corpus, tmp_path, offsets="codepoints") == (["dog"], [])


def test_each_type_has_its_own_unit(tmp_path):
    corpus = document(
        tmp_path / "in", "Zoë dog", x=tokens("4 7"), y=tokens("5 8", more='anchor.id="byte"')
    )
    types = anchor_types(("char", DEFAULT), ("byte", 'medium="text"'))
    assert words(declared(corpus, types), tmp_path) == (["dog", "dog"], INFERRED)


@pytest.mark.parametrize("types", [anchor_types(("t", 'medium="tape"'), ("c", DEFAULT)), ""])
def test_a_recording_that_is_listed_first(types, tmp_path):
    corpus = declared(document(tmp_path / "in", x=tokens("3 6")), types)
    edit(
        corpus / "doc.hdr",
        "<primaryData",
        '<primaryData loc="https://x.test/a.wav" f.id="f.tape"/><primaryData',
    )
    assert words(corpus, tmp_path) == (["dog"], [])


@pytest.mark.parametrize("kind", ["character", "timeline=character"])
def test_an_inferred_kind_is_noted_and_can_be_overruled(kind, tmp_path):
    corpus = document(tmp_path / "in", x=tokens("3 6", more='anchor.id="timeline"'))
    assert words(corpus, tmp_path) == ([], INFERRED)
    assert words(corpus, tmp_path, anchor_kind=kind) == (["dog"], [])
    assert "character, time" in run("info", corpus, "--anchor-kind", "words").stderr


@pytest.mark.parametrize("attribute", ["anchor_type", "type", "atype", "anchor.id"])
def test_each_spelling_of_an_anchor_type(attribute, tmp_path):
    corpus = document(tmp_path / "in", x=tokens("3 6", more=f'{attribute}="t"'))
    assert words(declared(corpus, anchor_types(("t", 'medium="tape"'))), tmp_path) == ([], [])
    assert Rdf(corpus, tmp_path).values("[ graf:anchorType <#t> ; graf:endTime ?x ]") == ["6"]


def test_the_header_papers_dependency_and_roots_in_the_graph(tmp_path):
    header = '<dependencies><dependsOn file_type.id="x"/></dependencies>'
    corpus = document(
        tmp_path / "in",
        x=tokens("3 6"),
        y=graph('<roots><root node.id="m"/></roots><node xml:id="m"/>', header),
    )
    assert words(corpus, tmp_path) == (["dog"], [])
    assert Rdf(corpus, tmp_path).values("<doc-y> graf:dependsOn|graf:root ?x") == [
        "doc-x",
        "doc-y#m",
    ]


def test_locations_that_count_from_the_root(tmp_path):
    corpus = tmp_path / "in"
    document(corpus / "data/a", x=tokens("3 6"))
    edit(corpus / "data/a/doc.hdr", 'loc="', 'loc="data/a/', -1)
    assert words(corpus, tmp_path) == (["dog"], [])


def test_the_text_of_another_document_is_not_taken_for_an_absent_one(tmp_path):
    document(tmp_path / "in/a", x=tokens("3 6"))
    (document(tmp_path / "in/a/b", x=tokens("0 2")) / "doc.txt").unlink()
    assert words(tmp_path / "in", tmp_path) == (["dog"], ["absent-file"])


def test_defaults_of_the_internal_subset(tmp_path):
    corpus = document(tmp_path / "in", x=tokens("3 6"))
    edit(corpus / "doc-x.xml", "<graph ", '<!DOCTYPE graph [<!ATTLIST a as CDATA "mine">]><graph ')
    assert Rdf(corpus, tmp_path).values("?a graf:space ?x") == ["#mine"]


def grouped(folder, member):
    body = '<node xml:id="n"/><a xml:id="a" label="turn" ref="n"><fs><f name="who"><symbol value="Ann"/></f><f name="mood"><vColl><string>glad</string></vColl></f></fs></a>'
    document(folder / "sub", x=body)
    return declared(
        document(folder, x=body), f'<groups><group xml:id="g"><g.member {member}/></group></groups>'
    )


@pytest.mark.parametrize(
    ("member", "members"),
    [
        ("""type="expression" value="@who='Ann'" """, ["doc-x#a", "sub/doc-x#a"]),
        ("""type="expression" value="@mood='glad'" """, ["doc-x#a", "sub/doc-x#a"]),
        ('type="enumeration" xml:base="doc-x.xml" value="a"', ["doc-x#a"]),
        ('type="enumeration" xml:base="./sub/doc-x.xml" value="a"', ["sub/doc-x#a"]),
    ],
)
def test_what_a_group_selects(member, members, tmp_path):
    rdf = Rdf(grouped(tmp_path / "in", member), tmp_path)
    assert (rdf.values("?x graf:group <#g>"), rdf.log.cases) == (members, [])


@pytest.mark.parametrize(
    ("member", "near"),
    [
        ("""type="expression" value="@who='ann'" """, "who=Ann"),
        ('type="annotation" value="*:trun"', "turn"),
        ('type="enumeration" xml:base="doc-y.xml" value="a"', "doc-x.xml#a"),
    ],
)
def test_a_group_that_selects_nothing(member, near, tmp_path):
    log = graf2rdf.info(grouped(tmp_path / "in", member)).log
    assert f"but there is {near!r}" in case(log, "empty-group").message
    assert (
        graf2rdf.info(tmp_path / "in/doc.hdr").log.cases == []
    )  # other documents may have members


SENTENCES = "The old ferry left at dawn.\nNobody saw it go, and nobody asked why.\nBy noon the harbour was empty again.\n"


def annotated(folder, text, *, strings, measure=len, saved=None):
    found = text.replace(".", " ").replace(",", " ").split()
    spans, at = [], 0
    for word in found:
        at = text.index(word, at) + len(word)
        spans.append(f"{measure(text[: at - len(word)])} {measure(text[:at])}")
    document(folder, saved or text, x=tokens(*spans, strings=found if strings else ()))
    return found


with_or_without_strings = pytest.mark.parametrize(
    "strings", [True, False], ids=["strings", "boundaries"]
)


@with_or_without_strings
@pytest.mark.parametrize(
    ("old", "new", "line", "change"),
    [("old ", "old green ", 1, "6 characters more"), ("saw it", "saw", 2, "3 characters fewer"), ("The", "Chapter one\nThe", 1, "12 characters more")],
)  # fmt: skip
def test_an_edited_text(strings, old, new, line, change, tmp_path):
    annotated(tmp_path, SENTENCES, strings=strings, saved=SENTENCES.replace(old, new))
    found = case(graf2rdf.info(tmp_path).log, "suspect-offsets")
    assert (found.file, found.line, change in found.message) == ("doc.txt", line, True), found


@with_or_without_strings
@pytest.mark.parametrize(
    ("unit", "text", "measure", "saved"),
    [
        ("crlf-as-one", SENTENCES, len, SENTENCES.replace("\n", "\r\n")),
        ("lf-as-two", SENTENCES.replace("\n", "\r\n"), len, SENTENCES),
        ("utf16", "🎉🎉 " + SENTENCES, lambda s: len(s.encode("utf-16-le")) // 2, None),
        ("bytes", "Żółć " + SENTENCES, lambda s: len(s.encode()), None),
        ("mark-as-one", SENTENCES, lambda s: len(s) + 1, SENTENCES.encode("utf-8-sig")),
    ],
    ids=range(5),
)
def test_the_remedy_that_is_offered_works(strings, unit, text, measure, saved, tmp_path):
    expected = annotated(tmp_path / "in", text, strings=strings, measure=measure, saved=saved)
    assert f"--offsets {unit}" in case(graf2rdf.info(tmp_path / "in").log, "suspect-offsets").advice
    found, codes = words(tmp_path / "in", tmp_path, offsets=unit)
    assert (sorted(found), codes) == (sorted(expected), [])


def test_morphemes_and_transcriptions_are_no_misfit(tmp_path):
    text = "unkindness undoes friendships " * 9
    cuts = [0, 2, 6, 10, 11, 13, 15, 17, 18, 24, 28, 29]
    spans = [f"{a + 30 * n} {b + 30 * n}" for n in range(9) for a, b in pairwise(cuts)]
    corpus = document(
        tmp_path, text, m=tokens(*spans), w=tokens("0 10", "11 17", strings=["ankaindnes", "andaz"])
    )
    assert graf2rdf.info(corpus).log.cases == []


@pytest.mark.parametrize(
    "command",
    ["convert {} -o - --strict", "info {}", "validate {}", "diff {0} {0}", "tagsets {}", "query {} documents", "load {0} --store {0}-s", "publish {0} -o {0}-p --base http://x.test/"],
)  # fmt: skip
def test_every_command_warns_of_a_text_that_has_drifted(command, example):
    edit(example / "written/fleas.txt", "My dog", "My big dog")
    result = run(*command.format(example).split())
    assert "4 characters more" in result.output
    assert result.exit_code == 2 * ("--strict" in command)


@pytest.mark.parametrize("ending", ["~", ".bak", ".orig", ".~1~"])
def test_backups_are_passed_over(ending, example, tmp_path):
    for name in ("resource-header.xml", "written/fleas.hdr", "written/fleas-ne.xml"):
        shutil.copy(example / name, example / f"{name}{ending}")
    graf2rdf.convert(EXAMPLE, tmp_path / "rdf/x.nq")
    graf2rdf.convert(STANDARD, tmp_path / f"rdf/x.nq{ending}", to="nq")
    for source, count in ((example, 3), (tmp_path / "rdf", 1)):
        found = graf2rdf.info(source)
        assert (found.log.counts, found.total) == (
            {"backup-file": count},
            graf2rdf.info(EXAMPLE).total,
        )


def test_a_backup_that_a_header_lists_is_data(example):
    (example / "written/fleas-ne.xml").rename(example / "written/fleas-ne.orig")
    edit(example / "written/fleas.hdr", "fleas-ne.xml", "fleas-ne.orig")
    assert graf2rdf.info(example).layers["ne"].files == 2


def test_output_that_the_next_run_would_read(example):
    assert graf2rdf.convert(example, example / "x.ttl").log.cases == []
    assert graf2rdf.convert(example, example / "copy", to="graf").log.counts["output-in-input"] == 1


def test_archives_are_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(EXAMPLE / "resource-header.xml")
    for packing in ("", "gz", "xz", "bz2"):
        with tarfile.open(tmp_path / f"b.tar.{packing}", f"w:{packing}") as archive:
            archive.addfile(tarfile.TarInfo("x.xml"), io.BytesIO())
    for source in (tmp_path, *tmp_path.iterdir()):
        said = run("info", source).stderr
        assert ("archive" in said, "Unpack it" in said) == (True, True), said


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le"])
def test_a_query_or_config_in_another_encoding(encoding, tmp_path):
    (tmp_path / "x").write_bytes("# Zoë\n".encode(encoding))
    for arguments in (
        ["query", EXAMPLE, tmp_path / "x"],
        ["tagsets", "--link-config", tmp_path / "x"],
    ):
        assert run(*arguments).stderr.endswith("Save the file as UTF-8.\n")


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r"])
def test_rdf_xml_with_other_line_ends(line_end, tmp_path):
    corpus = document(tmp_path / "in", "a\nb\r\nc", x=tokens("5 6"))
    graf2rdf.convert(corpus, tmp_path / "x.rdf")
    (tmp_path / "x.rdf").write_bytes((tmp_path / "x.rdf").read_bytes().replace(b"\n", line_end))
    log = graf2rdf.convert(tmp_path / "x.rdf", tmp_path / "back", to="graf").log
    assert (content(tmp_path / "back"), log.cases) == (content(corpus), [])


def test_rapper_reads_our_trig(tmp_path):
    for name in ("x.trig", "x.nq"):
        graf2rdf.convert(EXAMPLE, tmp_path / name, link=True)
    quads = subprocess.run(
        [program("rapper"), "-qi", "trig", "-o", "nquads", tmp_path / "x.trig"],
        capture_output=True,
        check=True,
    )
    assert quads.stdout.count(b"\n") == (tmp_path / "x.nq").read_bytes().count(b"\n")


def test_diff_minds_what_a_reference_points_at(tmp_path):
    both = '<dependencies><dependsOn ann.id="f.x"/><dependsOn ann.id="f.y"/></dependencies>'
    corpus = document(
        tmp_path / "in",
        x=tokens("0 2"),
        y=tokens("3 6"),
        z=graph('<a xml:id="a" label="l" ref="n0"/>', both),
    )
    rdf = Rdf(corpus, tmp_path)
    assert "two dependencies" in case(rdf.log, "ambiguous-reference").message
    rdf.after(
        "DELETE DATA { <doc-z#a> graf:annotates <doc-x#n0> }; INSERT DATA { <doc-z#a> graf:annotates <doc-y#n0> }"
    )
    assert [d.message for d in graf2rdf.diff(corpus, tmp_path / "edited.nq").differences] == [
        "ref: 'doc-x#n0' became 'doc-y#n0'"
    ]


LONGER = SENTENCES + "Thanks again.\n" + SENTENCES.replace("old", "new") + SENTENCES.upper()


@pytest.mark.parametrize(
    ("strings", "old", "new", "line"),
    [
        *((s, "By noon the harbour was empty again.\nThanks again.\n", "Thanks again.\nBy noon the harbour was empty again.\n", 3) for s in (True, False)),
        (True, "Nobody saw it go, and nobody asked", "Not anybody saw it go, and I asked", 2),
        (True, "old ferry left at", "older ferry left ", 1),
    ],
)  # fmt: skip
def test_a_drift_that_ends_again(strings, old, new, line, tmp_path):
    assert len(old) == len(new)
    annotated(tmp_path, LONGER, strings=strings, saved=LONGER.replace(old, new, 1))
    found = case(graf2rdf.info(tmp_path).log, "suspect-offsets")
    assert (found.line, "edited" in found.message) == (line, True), found


@with_or_without_strings
def test_another_text(strings, tmp_path):
    other = "Quarterly earnings exceeded expectations, although several analysts had doubts. " * 2
    annotated(tmp_path, SENTENCES, strings=strings, saved=other)
    assert "another text" in case(graf2rdf.info(tmp_path).log, "suspect-offsets").message


@pytest.mark.parametrize(
    ("text", "spans"),
    [("unkindness undoes friendships ", [(2, 6), (13, 15), (18, 24)]), ("แมวกินปลา ที่บ้านของฉัน ", [(1, 3), (6, 10), (13, 17)])],
    ids=["roots", "thai"],
)  # fmt: skip
def test_regions_that_leave_parts_of_words_out_are_no_misfit(text, spans, tmp_path):
    anchors = [f"{a + len(text) * n} {b + len(text) * n}" for n in range(9) for a, b in spans]
    assert graf2rdf.info(document(tmp_path, text * 9, m=tokens(*anchors))).log.cases == []


def test_a_cause_that_explains_only_a_part_is_no_fact(tmp_path):
    saved = LONGER.replace("\n", "\r\n").replace("BY NOON", "BY HIGH NOON")
    annotated(tmp_path, LONGER, strings=True, saved=saved)
    message = case(graf2rdf.info(tmp_path).log, "suspect-offsets").message
    assert "all but 6 fit with --offsets crlf-as-one, so perhaps" in message


@pytest.mark.parametrize("name", ["token-index", "line-number", "wordOffsets"])
@pytest.mark.parametrize("more", [DEFAULT, 'default="yes"'])
def test_anchors_that_count_more_than_characters(name, more, tmp_path):
    corpus = declared(document(tmp_path / "in", x=tokens("3 6")), anchor_types((name, more)))
    assert words(corpus, tmp_path) == ([], INFERRED)
    assert words(corpus, tmp_path, anchor_kind="character") == (["dog"], [])


@pytest.mark.parametrize(
    ("name", "anchors", "codes"),
    [
        *((name, "4 7", []) for name in ("multi-byte-character", "doubleByteCharOffset", "token-char")),
        ("character-byte-offset", "5 8", INFERRED),
    ],
)  # fmt: skip
def test_a_name_with_characters_and_something_else(name, anchors, codes, tmp_path):
    corpus = document(tmp_path / "in", "Zoë dog", x=tokens(anchors))
    assert words(declared(corpus, anchor_types((name, DEFAULT))), tmp_path) == (["dog"], codes)


@pytest.mark.parametrize("extension", ["nq", "ttl", "rdf", "jsonld"])
def test_rdf_in_a_code_page(extension, tmp_path):
    path = tmp_path / f"x.{extension}"
    graf2rdf.convert(document(tmp_path / "in", "Žlutý pes", x=tokens("6 9")), path)
    path.write_bytes(path.read_text("utf-8").encode("cp1250"))
    assert run("info", path).stderr.endswith("Save the file as UTF-8.\n")


def test_one_warning_is_singular(tmp_path):
    annotated(tmp_path, SENTENCES, strings=True, saved=f"So {SENTENCES}")
    assert "1 warning; nothing" in run("convert", tmp_path, "-o", "-", "--strict").stderr
