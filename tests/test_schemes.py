"""Feature declarations as rules."""

import shutil

import pytest
from judging import by_both_engines
from support import document, edit, run

import graf2rdf

TOK, RES = "data/talk-tok.xml", "resource.xml"
SCHEME = """<fsdDecl xmlns="http://www.tei-c.org/ns/1.0">
  <fsDecl type="sign"><fDecl name="string" optional="false"><vRange><string/></vRange></fDecl></fsDecl>
  <fsDecl type="tok" baseTypes="sign">
    <fDecl name="speaker"><vRange><vAlt><symbol value="A"/><symbol value="B"/></vAlt></vRange></fDecl>
    <fDecl name="mood"><vRange><vAlt><symbol value="indicative"/><symbol value="jussive"/></vAlt></vRange></fDecl>
    <fDecl name="valency"><vRange><numeric value="0" max="3"/></vRange></fDecl>
    <fDecl name="finite"><vRange><binary/></vRange></fDecl>
    <fDecl name="agreement"><vRange><fs/></vRange></fDecl>
    <fDecl name="voice"><vDefault><symbol value="active"/></vDefault></fDecl>
    <fDecl name="tense"/><fDecl name="lemma"/><fDecl name="parts"/><fDecl name="aspect"/><fDecl name="all"/><fDecl name="shared"/>
  </fsDecl>
  <fsDecl type="word" baseTypes="tok"><fDecl name="gloss"/><fDecl name="note"/><fDecl name="pos" optional="false"><vRange><vNot><string>verb</string></vNot></vRange></fDecl></fsDecl>
</fsdDecl>"""


WRONG = [
    ('value="A"', 'value="C"', "a1"), ("jussive", "wishful", "a3"), ('value="1" max', 'value="4" max', "a3"),
    ('value="1" max', 'value="one" max', "a3"), ('binary value="true"', 'binary value="yes"', "a3"), ('"noun"', '"verb"', "a1"),
    ('fVal="#third"', 'value="third"', "a1"),
]  # fmt: skip


def of_schemes(findings):
    return {(f.rule, f.id) for f in findings if f.rule.startswith("schem")}


@pytest.fixture
def with_scheme(standard):
    (standard / "scheme.xml").write_text(SCHEME)
    edit(standard / RES, '"https://example.org/words/schema" type="relaxng"', '"scheme.xml" type="fsDecl"')  # fmt: skip
    return standard


@pytest.mark.parametrize(("old", "new", "culprit"), [("", "", None), *WRONG])
def test_a_scheme_named_by_the_resource_header(old, new, culprit, with_scheme):
    edit(with_scheme / TOK, old, new)
    expected = {("scheme-required", "a2"), ("scheme-required", "a3")} | (
        {("scheme-range", culprit)} if culprit else set()
    )
    assert of_schemes(graf2rdf.validate(with_scheme).findings) == expected


def test_both_engines_agree_on_every_range(with_scheme):
    edit(with_scheme / TOK, '<f name="tense">', '<f name="valency"><numeric value="one"/></f><f name="tense">')  # fmt: skip
    for old, new, _ in WRONG[:3] + WRONG[4:]:
        edit(with_scheme / TOK, old, new)
    found = by_both_engines(with_scheme)
    assert (
        len({f.message for f in found if f.rule == "scheme-range" and " of tok " in f.message}) == 5
    )


def test_a_scheme_that_is_not_at_hand_is_named_and_can_be_given(standard, tmp_path):
    edit(standard / RES, 'type="relaxng"', 'type="fsDecl"')
    unchecked = run("validate", standard, "--strict")
    assert (unchecked.exit_code, "schema-not-read] resource.xml:65" in unchecked.stderr) == (
        1,
        True,
    )
    (tmp_path / "scheme.xml").write_text(SCHEME)
    assert (
        "tok must have the feature string"
        in run("validate", standard, "--shapes", tmp_path / "scheme.xml").stdout
    )


def test_a_scheme_is_found_beside_rdf(with_scheme, tmp_path):
    graf2rdf.convert(with_scheme, rdf := tmp_path / "x.nq")
    assert of_schemes(graf2rdf.validate(rdf).findings) == {("schema-not-read", None)}
    shutil.copy(with_scheme / "scheme.xml", tmp_path)
    assert ("scheme-required", "a2") in of_schemes(graf2rdf.validate(rdf).findings)


VERBS = """<fsdDecl><fsDecl xml:id="v" type="verb">
  <fDecl name="finite"><vRange><binary/></vRange><vDefault><binary value="true"/></vDefault></fDecl>
  <fDecl name="tense"/><fDecl name="aux"/><fDecl name="inverted"/><fDecl name="subject"/>
  <fDecl name="mood" optional="false"><vRange><vAlt><symbol value="plain"/><symbol value="question"/></vAlt></vRange>
    <vDefault><if><f name="inverted" value="yes"/><then/><symbol value="question"/></if>
      <if><fs><f name="inverted" value="odd"/></fs><then/><symbol value="odd"/></if></vDefault></fDecl>
  <fsConstraints>
    <bicond><fs><f name="finite"><binary value="true"/></f></fs><iff/><f name="tense"/></bicond>
    <cond><f name="mood"><symbol value="question"/></f><then/>
      <fs><f name="aux"><string>do</string></f><f name="subject"><fs><f name="case">nom</f></fs></f></fs></cond>
  </fsConstraints></fsDecl></fsdDecl>"""
SUBJECT = '<f name="subject"><fs><f name="case" value="%s"/></fs></f>'
#: features, beside any XML -> the rules that they break
VERB_CASES = {
    ("mood=plain tense=past", ""): "",
    ("mood=plain finite=false", ""): "",
    ("mood=plain tense=past", '<f name="finite"><default/></f>'): "",
    ("inverted=yes tense=past aux=do", SUBJECT % "nom"): "",
    ("mood=plain", ""): "constraint",
    ("mood=plain finite=false tense=past", ""): "constraint",
    ("mood=question tense=past", SUBJECT % "nom"): "constraint",
    ("inverted=yes tense=past aux=do", SUBJECT % "acc"): "constraint",
    ("tense=past", ""): "required",
    ("tense=past inverted=odd", ""): "default",
    ("mood=plain tense=past", '<f name="aux"><default/></f>'): "default",
    ("mood=plain tense=past tnese=x", ""): "undeclared",
}


def test_defaults_constraints_and_undeclared_features_through_a_link(tmp_path):
    def annotation(at, features, more):
        plain = "".join('<f name="{}" value="{}"/>'.format(*f.split("=")) for f in features.split())
        return f'<a xml:id="a{at}" label="v" ref="n"><fs>{plain}{more}</fs></a>'

    body = "".join(annotation(at, *case) for at, case in enumerate(VERB_CASES))
    corpus = document(tmp_path / "in", tok=f'<node xml:id="n"/>{body}')
    (tmp_path / "verbs.xml").write_text(VERBS)
    (tmp_path / "all.xml").write_text('<fsdDecl><fsdLink type="v" target="verbs.xml#v"/></fsdDecl>')
    found = by_both_engines(corpus, shapes=[tmp_path / "all.xml"])
    expected = {(f"scheme-{r}", f"a{at}") for at, r in enumerate(VERB_CASES.values()) if r}
    assert of_schemes(found) == expected
    assert "In this scheme, v does not have the feature tnese." in [f.message for f in found]


@pytest.mark.parametrize("target", ["../verbs.xml#v", "all.xml#v", "{url}#v"])
def test_a_link_that_leads_out_or_nowhere_is_named(target, standard, server, tmp_path):
    (tmp_path / "verbs.xml").write_text(VERBS)
    link = f'<fsdLink type="tok" target="{target.format(url=server.url)}"/>'
    (standard / "all.xml").write_text(f"<fsdDecl>{link}</fsdDecl>")
    edit(standard / RES, '"https://example.org/words/schema" type="relaxng"', '"all.xml" type="fsDecl"')  # fmt: skip
    found = graf2rdf.validate(standard).findings
    assert ({f.rule for f in found}, found[0].file, server.asked) == ({"schema-not-read"}, "all.xml", [])  # fmt: skip
