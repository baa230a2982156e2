"""Breaks the corpus that uses the whole standard, at each kind of element and attribute in turn."""

import copy
import random
import re
import shutil
from collections import defaultdict

import pytest
from lxml import etree
from support import STANDARD, parse

import graf2rdf
from graf2rdf.support import diagnostics
from graf2rdf.validation.diagnosed import SAID_BY_RULES

FILES = sorted(p.relative_to(STANDARD) for p in STANDARD.rglob("*") if p.suffix in (".xml", ".hdr"))
#: change -> why it breaks no rule -> where. `a/b` is a `b` in an `a`, and `*` is any name.
ALLOWED = {
    "drop": {
        "3.4.2: a graph has any items, a node any links, and an annotation may be a bare label":
            "graph/edge node/link a/fs",
        "table 2: real headers leave out the count": "labelUsage/@occurs",
        "table 3: optional": "a/@xml:id anchor/@anchor.id graphHeader/roots",
        "3.4.1: what is left is the empty string": "f/@value f/@fVal f/*",
        "ISO 24610-1: optional": """fs/@type fs/@feats f/@datcat f/@valueDatcat numeric/@max numeric/@trunc
            string/@xml:lang vColl/@org vColl/* vMerge/@org vMerge/* vLabel/symbol""",
        "3.5.1: the ANC's schema lets these parts go": """resourceHeader/revisionDesc encodingDesc/projectDesc
            encodingDesc/samplingDecl encodingDesc/editorialDecl resourceDesc/groups""",
        "table 4: optional": """resourceHeader/@docID resourceHeader/@version resourceHeader/@creator
            resourceHeader/@date.created resourceHeader/@date.updated resourceHeader/@type titleStmt/funder
            titleStmt/respStmt respStmt/resp resp/@href editionStmt/@version publicationStmt/* availability/@href
            availability/@status availability/@license editorialDecl/* category/catDesc fileStruct/directories
            directory/@root directory/@f.ids directory/* fileType/@required fileType/@f.suffix fileType/@a.ids
            fileType/requires annotationSpace/@href annotationDecl/* a.desc/@xml:lang a.resp/@href a.doc/@href
            a.schema/@href a.schema/@type medium/@encoding anchorType/@default anchorType/@href groups/group
            group/g.desc g.desc/@xml:lang g.member/@xml:base""",
        "3.6.1: the ANC's schema lets these parts go": """documentHeader/revisionDesc profileDesc/langUsage
            profileDesc/textClass profileDesc/settingDesc""",
        "table 5: optional": """documentHeader/@docID documentHeader/@version documentHeader/@creator
            documentHeader/@date.created documentHeader/@date.updated fileDesc/fileName sourceDesc/* author/@sex
            author/@age source/@type eAddress/@type pubDate/@iso8601 idno/@type pubName/@type textClass/*
            person/@age person/@role person/@sex settingDesc/setting setting/@who setting/*
            primaryData/@loctype annotation/@loctype""",
    },
    "repeat": {
        "3.4.2, 3.4.3 and table 3: one or more": "node/link fs/f dependencies/dependsOn roots/root",
        "ISO 24610-1: any number": "vColl/* vAlt/symbol vMerge/*",
        "3.5.1 and 3.6.1: one or more": "fileDesc/publicationStmt revisionDesc/change",
        "table 4 sets no limit": """change/item titleStmt/funder titleStmt/respStmt respStmt/resp publicationStmt/*
            editorialDecl/* directory/d.desc fileType/requires annotationDecl/* group/*""",
        "table 5 sets no limit": "sourceDesc/* langUsage/language textClass/* settingDesc/setting setting/*",
        "3.3.1: a document may have several primary data": "dataDesc/primaryData",
    },
    "misplace": {
        "XML 1.0, XML Base and ISO 12620: these may stand on any element": """string/@xml:lang a.desc/@xml:lang
            g.desc/@xml:lang g.member/@xml:base f/@datcat f/@valueDatcat""",
        "table 5: the ANC's schema has a type on more elements": "source/@type",
    },
    "wrong": {
        "3.4.1 and ISO 24610-1: any string": "f/@name f/@value fs/@type symbol/@value vLabel/@name f/string vColl/string",
        "table 4: any string": """resourceHeader/@docID resourceHeader/@version resourceHeader/@creator
            resourceHeader/@type extent/@unit editionStmt/@version availability/@status a.schema/@type
            medium/@type""",
        "table 4: prose": """titleStmt/title titleStmt/funder respStmt/resp fileDesc/editionStmt publicationStmt/*
            encodingDesc/projectDesc encodingDesc/samplingDecl encodingDesc/editorialDecl editorialDecl/*
            category/catDesc directory/d.desc annotationDecl/* group/g.desc change/respName change/item""",
        "table 5: any string": """documentHeader/@docID documentHeader/@version documentHeader/@creator author/@age
            source/@type eAddress/@type idno/@type pubName/@type person/@role""",
        "table 5: prose": "sourceDesc/* textClass/* profileDesc/settingDesc settingDesc/setting setting/*",
        "tables 4 and 5: MASC writes text here": "langUsage/language particDesc/person annotations/annotation media/medium",
    },
}  # fmt: skip


def name_of(key):
    name = etree.QName(key)
    return "xml:" * ("XML/1998" in (name.namespace or "")) + name.localname


def misspelt(key, chance):
    at = chance.randrange(key.rfind("}") + 1, len(key))
    return f"{key[:at]}q{key[at:]}"


def elsewhere(element, chance, names):
    """An element of another kind, that no element with one of these names is in the fixture."""
    others = (e for e in element.getroottree().iter() if element not in (e, *e.iterancestors()))
    return chance.choice([e for e in others if name_of(e.tag) not in names])


def change_element(element, change, chance, holders):
    parent = element.getparent()
    if change == "drop":
        parent.remove(element)
    elif change == "repeat":
        element.addnext(copy.deepcopy(element))
    elif change == "misspell":
        element.tag = misspelt(element.tag, chance)
    elif change == "misplace":
        elsewhere(element, chance, holders).append(element)
    else:
        element.text = "7 %"


def change_attribute(element, key, change, chance, holders):
    value = element.attrib.pop(key)
    if change == "misspell":
        element.set(misspelt(key, chance), value)
    elif change == "misplace":
        others = [e for e in element.getroottree().iter() if name_of(e.tag) not in holders]
        element.set(key, value)
        chance.choice(others).set(key, value)
    elif change == "wrong":
        element.set(key, "7 %")


def sites():
    """Each kind of place -> its instances. And for each name, the elements that hold it."""
    found, holders = defaultdict(list), defaultdict(set)
    for file in FILES:
        for at, element in enumerate(parse(STANDARD / file).iter()):
            name, parent = name_of(element.tag), element.getparent()
            if parent is not None:
                found[f"{name_of(parent.tag)}/{name}"].append((file, at, None))
                holders[name].add(name_of(parent.tag))
            for key in element.attrib:
                found[f"{name}/@{name_of(key)}"].append((file, at, key))
                holders[f"@{name_of(key)}"].add(name)
    return found, holders


def case_of(file):
    return "/".join(file.split("/")[:2])


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    """One folder of many small corpora, since one run over them all is far quicker."""
    folder, cases, (found, holders) = tmp_path_factory.mktemp("broken"), {}, sites()
    for site, instances in found.items():
        for change in ("drop", "repeat", "misspell", "misplace", "wrong"):
            chance = random.Random(f"24612 {site} {change}")
            file, at, key = chance.choice(instances)
            if key and change == "repeat":  # that is not XML at all
                continue
            root = parse(STANDARD / file)
            element, own = list(root.iter())[at], holders[site.partition("/")[2]]
            if key:
                change_attribute(element, key, change, chance, own)
            else:
                change_element(element, change, chance, own)
            name = f"{change}/{len(cases)}"
            corpus = shutil.copytree(STANDARD, folder / name)
            (corpus / file).write_bytes(etree.tostring(root, encoding="utf-8"))
            cases[name] = change, site
    findings = defaultdict(list)
    for finding in graf2rdf.validate(folder, jobs=1).findings:
        findings[case_of(finding.file)].append(finding)
    return folder, cases, findings


def test_each_change_is_found_or_is_allowed_by_a_clause(broken):
    _, cases, findings = broken
    assert len(cases) > 1000
    passing = {case for name, case in cases.items() if not findings[name]}
    allowed = {
        (change, re.escape(site).replace(r"\*", "[^/@]+"))
        for change, by_clause in ALLOWED.items()
        for places in by_clause.values()
        for site in places.split()
    }
    matches = {(c, s, p) for c, s in passing for a, p in allowed if a == c and re.fullmatch(p, s)}
    assert sorted(passing - {(change, site) for change, site, _ in matches}) == []
    assert sorted(allowed - {(change, pattern) for change, _, pattern in matches}) == []


def test_each_is_found_at_a_line(broken):
    _, cases, findings = broken
    assert [cases[n] for n, found in findings.items() if found and not any(f.line for f in found)] == []  # fmt: skip


def test_whatever_convert_warns_of_validate_finds(broken, tmp_path, monkeypatch):
    folder, cases, findings = broken
    monkeypatch.setattr(diagnostics.Log, "_has_room", lambda self, code: True)
    # To `convert`, a misspelt or misplaced thing is one that was dropped.
    logs = (
        graf2rdf.convert(folder / change, tmp_path / f"{change}.nq", root=folder, jobs=1).log
        for change in ("drop", "repeat", "wrong")
    )
    warnings = [case for log in logs for case in log.cases if case.severity == "warning"]
    elsewhere = {"wrong-reference", "unwritable-reference"}  # the latter only on the way back
    assert {case.code for case in warnings} >= SAID_BY_RULES.keys() - elsewhere
    missed = []
    for case in warnings:
        name, rules = case_of(case.file), SAID_BY_RULES.get(case.code, "").split()
        if not any(f.file == case.file and f.rule in (case.code, *rules) for f in findings[name]):
            missed.append((cases[name], case))
    assert missed == []


def test_the_shapes_themselves_state_those_defects(broken):
    """But for what only the reading of an anchor type or of an expression shows."""
    _, cases, findings = broken
    only_read = {
        (f.rule, cases[n][1]) for n in cases for f in findings[n] if f.rule in SAID_BY_RULES
    }
    assert {(rule, site) for rule, site in only_read if rule not in ("bad-region", "group-not-understood")} == set()  # fmt: skip
