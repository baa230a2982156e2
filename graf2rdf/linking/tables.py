"""The tagsets that ship with the package. Their tables hold facts, and no file of OLiA's."""

from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from graf2rdf.linking.tagset import (
    EXACT,
    OLIA,
    OLIA_TOP,
    ONE_OF_SEVERAL,
    OURS,
    Entry,
    NamedTagset,
    Tag,
    Tagset,
)
from graf2rdf.rdf.iris import encoded

HERE = Path(__file__).parent
MODEL_LABELLED = "graf2rdf, model-labelled"
ISOCAT = "http://www.isocat.org/datcat/DC-"


class Shipped(NamedTuple):
    description: str
    #: Under `olia/`, made by tools/make_tables.py, or under `ours/`. A later table overrides,
    #: unless it has a `+` in front: then its tags stand beside the earlier ones.
    tables: str
    is_part_of_speech: bool = False
    separator: str | None = None
    #: Whether a tag also matches in lower case.
    in_lower_case: bool = False
    shape: str = ""
    #: For a `NamedTagset`, how the text of a row is written in the data.
    named: Callable[[str], str] | None = None


SHIPPED = {
    "penn": Shipped(
        "Penn Treebank parts of speech", "olia/penn ours/penn +ours/penn-inflection", True
    ),
    "penn-treetagger": Shipped(
        "TreeTagger's Penn tags, also in lower case",
        "olia/penn ours/penn ours/treetagger +ours/penn-inflection +ours/treetagger-inflection",
        True,
        in_lower_case=True,
    ),
    "penn-syntax": Shipped(
        "Penn Treebank categories and function tags",
        "olia/penn-syntax ours/penn-syntax",
        separator=r"[-=][0-9]+|-",
    ),
    "brown": Shipped(
        "Brown corpus parts of speech",
        "olia/brown ours/brown +ours/brown-inflection",
        True,
        r"-(?:TL|HL|NC)\b|\+|(?<=^FW)-|(?=\*)",
    ),
    "susanne": Shipped("SUSANNE parts of speech", "olia/susanne", True),
    "claws": Shipped("CLAWS 5 (BNC) parts of speech", "olia/claws +ours/claws-inflection", True),
    "stts": Shipped("Stuttgart-Tübingen parts of speech", "olia/stts", True),
    "tiger-categories": Shipped("TIGER phrase categories", "olia/tiger-categories"),
    "tiger-edges": Shipped("TIGER edge labels", "olia/tiger-edges"),
    "tiger-morphology": Shipped("TIGER morphology", "olia/tiger-morphology", separator=r"[.*]"),
    "stanford": Shipped("Stanford dependencies", "olia/stanford"),
    "ud-pos": Shipped(
        "Universal Dependencies parts of speech, v1 and v2", "olia/ud-pos ours/ud-pos", True
    ),
    "ud-relations": Shipped(
        "Universal Dependencies relations, v1 and v2",
        "olia/ud-relations ours/ud-relations",
        separator=":.*",
    ),
    "ud-features": Shipped("Universal Dependencies features, v2", "ours/ud-features", named=str),
    "interset": Shipped(
        "The features in Treex's iset",
        "ours/ud-features ours/interset",
        named=lambda text: f"@iset/{text.lower()}",
    ),
    "prague": Shipped(
        "Prague positional tags",
        "ours/prague +ours/prague-inflection",
        True,
        shape="[ACDIJNPRTVXZ].[-A-Z0-9]{10}[-a-z]{2}[-0-9a-z]$",
    ),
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


def _as_alternative(entry: Entry) -> Entry:
    """A tag that allows what the entry's own tag entails."""
    tag = entry.tag
    above = {iri for c in tag.classes for iri in hierarchy()[c]}
    possibly = tuple(sorted({*tag.possibly, *tag.classes} - above))
    allowing = Tag(f"{tag.iri}.possibly", (), possibly, tag.source)
    return Entry(entry.text + ONE_OF_SEVERAL, EXACT, allowing)


@cache
def shipped_tagsets() -> dict[str, Tagset]:
    tagsets = {}
    for name, shipped in SHIPPED.items():
        entries: list[Entry] = []
        for table in shipped.tables.split():
            more = _entries(table.removeprefix("+"))
            entries = entries + more if table.startswith("+") else overridden(entries, more)
        if shipped.named:
            entries = [e._replace(text=shipped.named(e.text)) for e in entries]
            entries += [_as_alternative(entry) for entry in entries]
        if shipped.in_lower_case:
            entries += [
                e._replace(text=e.text.lower()) for e in entries if e.text != e.text.lower()
            ]
        family = shipped.tables.split()[0]
        tagsets[name] = (NamedTagset if shipped.named else Tagset)(
            name,
            shipped.description,
            entries,
            family,
            shipped.is_part_of_speech,
            shipped.separator,
            shape=shipped.shape,
        )
    return tagsets


@cache
def relations_with_a_part_of_speech() -> frozenset[Tag]:
    """In OLiA `advmod` entails an adverb, though a word of any kind may have that relation."""
    entries = (e for name in ("stanford", "ud-relations") for e in shipped_tagsets()[name].entries)
    category = class_iri("top:MorphosyntacticCategory")
    return frozenset(entry.tag for entry in entries if category in entry.tag.classes)


@cache
def data_categories() -> dict[str, list[str]]:
    """The ISOcat identifiers of each class by its IRI, and of each grammatical feature by its name."""
    return {
        name.removeprefix("feature:") if name.startswith("feature:") else class_iri(name): [
            ISOCAT + n for n in numbers.split()
        ]
        for name, numbers in _rows("olia/isocat")
    }
