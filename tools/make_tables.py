"""Makes the tables in graf2rdf/linking/olia/ from OLiA and from LexInfo's ISOcat identifiers.

usage: python tools/make_tables.py VOCAB

VOCAB is a folder with OLiA's files in olia/, and three tables in isocat/: lexinfo-isocat.tsv,
olia-isocat.tsv and olia-dcr-link-joined.tsv. Each row of those is a term and its identifier.
"""

import sys
from collections import defaultdict
from pathlib import Path

from graf2rdf.linking.owl import Models
from graf2rdf.linking.tables import HERE, ISOCAT, class_name

CREDIT = "## Facts computed from OLiA (Christian Chiarcos and Maria Sukhareva, CC BY 3.0) by tools/make_tables.py."
# table -> its annotation and linking model, and the tier to take if the model has as_tuple
MODELS = {
    "penn": ("penn.owl penn-link.rdf", None),
    "penn-syntax": ("penn-syntax.owl penn-syntax-link.rdf", None),
    "brown": ("brown.owl brown-link.rdf", None),
    "susanne": ("susa.owl susa-link.rdf", None),
    "claws": ("up/en-claws.owl up/en-claws-link.rdf", None),
    "stts": ("stts.owl stts-link.rdf", None),
    "tiger-categories": ("tiger-syntax.owl tiger-link.rdf", "CAT"),
    "tiger-edges": ("tiger-syntax.owl tiger-link.rdf", "EDGE"),
    "tiger-morphology": ("tiger.owl tiger-link.rdf", None),
    "stanford": ("stanford.owl stanford-link.rdf", None),
    "ud-pos": ("univ_dep/ud-pos-all.owl univ_dep/ud-pos-all-link.rdf", None),
    "ud-relations": ("univ_dep/ud-dep-all.owl univ_dep/ud-dep-all-link.rdf", None),
}
FEATURES = "partOfSpeech aspect case degree gender mood number person tense voice".split()


def names(classes) -> str:
    return " ".join(sorted(map(class_name, classes)))


def tables(vocab: Path) -> dict[str, list[str]]:
    reference = [vocab / "olia" / name for name in ("olia.owl", "olia-top.owl", "system.owl")]
    olia = Models(reference)
    above = {c: olia.classes(c) - {c} for c in olia.reference_classes()}
    made = {"classes": ["## Columns: class, its nearest superclasses."]}
    for c, found in above.items():
        equal = {other for other in found if c in olia.classes(other)}
        made["classes"].append(
            f"{class_name(c)}\t{names(equal | olia.most_specific(found - equal))}"
        )
    for table, (files, tier) in MODELS.items():
        models = Models(reference + [vocab / "olia" / name for name in files.split()])
        made[table] = [
            "## Columns: tag, match, individual, most specific classes, possible classes."
        ]
        for text, match, tag in models.entries("OLiA", tier):
            row = (
                text,
                match,
                tag.iri,
                names(models.most_specific(set(tag.classes))),
                names(tag.possibly),
            )
            made[table].append("\t".join(row).rstrip("\t"))
    made["isocat"] = data_categories(vocab / "isocat", list(above))
    return {name: [CREDIT, *rows] for name, rows in made.items()}


def data_categories(folder: Path, classes: list[str]) -> list[str]:
    """LexInfo's identifier where it has a term of the same name, else those that OLiA is sure of."""

    def rows(name: str) -> list[list[str]]:
        return [line.split("\t") for line in (folder / name).read_text("utf-8").splitlines()[1:]]

    lexinfo, stated, joined = defaultdict(set), defaultdict(set), defaultdict(set)
    for term, iri in rows("lexinfo-isocat.tsv"):
        lexinfo[term.partition("#")[2].lower()].add(iri)
    for term, iri, how in rows("olia-isocat.tsv"):
        stated[term].update([iri] if how == "isDefinedBy" else [])
    for term, _, iri, uniqueness, note in rows("olia-dcr-link-joined.tsv"):
        joined[term].update([iri] if uniqueness == "unique" and "TODO" not in note else [])
    found = {
        class_name(c): lexinfo[c.partition("#")[2].lower()] or stated[c] or joined[c]
        for c in classes
    }
    found |= {f"feature:{name}": lexinfo[name.lower()] for name in FEATURES}
    return [
        "## Also from LexInfo 2.0 (CC BY 4.0). Columns: class or feature, its numbers in ISOcat.",
        *(
            f"{name}\t{' '.join(sorted(i.removeprefix(ISOCAT) for i in iris))}"
            for name, iris in found.items()
            if iris
        ),
    ]


if __name__ == "__main__":
    for table, lines in tables(Path(sys.argv[1])).items():
        (HERE / "olia" / f"{table}.tsv").write_text("\n".join([*lines, ""]), "utf-8")
