"""The tagsets that ship with the package. Their tables hold facts, and no file of OLiA's."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from graf2rdf.linking.tagset import EXACT, OLIA, OLIA_TOP, OURS, Entry, Tag, Tagset
from graf2rdf.rdf.iris import encoded

HERE = Path(__file__).parent
MODEL_LABELLED = "graf2rdf, model-labelled"
ISOCAT = "http://www.isocat.org/datcat/DC-"


class Shipped(NamedTuple):
    description: str
    #: Under `olia/`, made by tools/make_tables.py, or under `ours/`. A later table overrides.
    tables: str
    is_part_of_speech: bool = False
    separator: str | None = None
    #: Whether a tag also matches in lower case.
    in_lower_case: bool = False


SHIPPED = {
    "penn": Shipped("Penn Treebank parts of speech", "olia/penn ours/penn", True),
    "penn-treetagger": Shipped(
        "TreeTagger's Penn tags, also in lower case",
        "olia/penn ours/penn ours/treetagger",
        True,
        in_lower_case=True,
    ),
    "penn-syntax": Shipped(
        "Penn Treebank categories and function tags",
        "olia/penn-syntax ours/penn-syntax",
        separator=r"[-=][0-9]+|-",
    ),
    "brown": Shipped("Brown corpus parts of speech", "olia/brown", True, r"-(?:TL|HL|NC)\b|\+"),
    "susanne": Shipped("SUSANNE parts of speech", "olia/susanne", True),
    "claws": Shipped("CLAWS 5 (BNC) parts of speech", "olia/claws", True),
    "stts": Shipped("Stuttgart-Tübingen parts of speech", "olia/stts", True),
    "tiger-categories": Shipped("TIGER phrase categories", "olia/tiger-categories"),
    "tiger-edges": Shipped("TIGER edge labels", "olia/tiger-edges"),
    "tiger-morphology": Shipped("TIGER morphology", "olia/tiger-morphology", separator=r"[.*]"),
    "stanford": Shipped("Stanford dependencies", "olia/stanford"),
    "ud-pos": Shipped(
        "Universal Dependencies parts of speech, v1 and v2", "olia/ud-pos ours/ud-pos", True
    ),
    "ud-relations": Shipped(
        "Universal Dependencies relations, v1", "olia/ud-relations", separator=":.*"
    ),
    "prague": Shipped("The part of speech in Prague positional tags", "ours/prague", True),
}


def _rows(table: str) -> list[list[str]]:
    """Tabs separate the columns, and nothing is quoted. `##` starts a comment, since `#` is a tag."""
    lines = (HERE / f"{table}.tsv").read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("##")]


def class_iri(name: str) -> str:
    return OLIA_TOP + name.removeprefix("top:") if name.startswith("top:") else OLIA + name


def class_name(iri: str) -> str:
    return iri.removeprefix(OLIA).replace(OLIA_TOP, "top:")


@cache
def hierarchy() -> dict[str, list[str]]:
    """Each reference class with its nearest superclasses."""
    return {
        class_iri(name): [*map(class_iri, above.split())] for name, above in _rows("olia/classes")
    }


def with_superclasses(classes: Iterable[str]) -> tuple[str, ...]:
    found = list(classes)
    for iri in found:
        found += [above for above in hierarchy().get(iri, ()) if above not in found]
    return tuple(sorted(set(found)))


def own_tag(iri: str, classes: Iterable[str], possibly: Iterable[str], source: str) -> Tag:
    return Tag(
        iri,
        with_superclasses(map(class_iri, classes)),
        tuple(sorted(map(class_iri, possibly))),
        source,
    )


def _entries(table: str) -> list[Entry]:
    origin, _, name = table.partition("/")
    entries = []
    for row in _rows(table):
        text, match, individual, classes, possibly = (*row, "", "", "", "")[:5]
        iri = individual if origin == "olia" else f"{OURS}{name}#{encoded(individual or text)}"
        source = "OLiA" if origin == "olia" else MODEL_LABELLED
        entries.append(
            Entry(text, match or EXACT, own_tag(iri, classes.split(), possibly.split(), source))
        )
    return entries


def overridden(entries: list[Entry], by: list[Entry]) -> list[Entry]:
    texts = {entry.text for entry in by}
    return [entry for entry in entries if entry.text not in texts] + by


@cache
def shipped_tagsets() -> dict[str, Tagset]:
    tagsets = {}
    for name, shipped in SHIPPED.items():
        entries: list[Entry] = []
        for table in shipped.tables.split():
            entries = overridden(entries, _entries(table))
        if shipped.in_lower_case:
            entries += [
                e._replace(text=e.text.lower()) for e in entries if e.text != e.text.lower()
            ]
        family = shipped.tables.split()[0]
        tagsets[name] = Tagset(
            name, shipped.description, entries, family, shipped.is_part_of_speech, shipped.separator
        )
    return tagsets


@cache
def data_categories() -> dict[str, list[str]]:
    """The ISOcat identifiers of each class by its IRI, and of each grammatical feature by its name."""
    return {
        name.removeprefix("feature:") if name.startswith("feature:") else class_iri(name): [
            ISOCAT + n for n in numbers.split()
        ]
        for name, numbers in _rows("olia/isocat")
    }
