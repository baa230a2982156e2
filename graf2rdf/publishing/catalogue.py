"""The dataset's DCAT and VoID descriptions."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from graf2rdf import __version__
from graf2rdf.publishing.description import Description
from graf2rdf.publishing.statistics import TARGETS, Statistics
from graf2rdf.rdf.syntax.notation import Block, Notation, TurtleNotation, literal
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES
from graf2rdf.rdf.terms import FEATURE, GRAF, prefixes_with

DUMP = "dump.nq.gz"
_MEDIA_TYPES = "https://www.iana.org/assignments/media-types/"

#: subject -> predicate -> its objects, all as they are written. None stands for no object.
Facts = dict[str, dict[str, str | list[str] | None]]


@dataclass(frozen=True)
class Dump:
    size: int
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "Dump":
        with path.open("rb") as file:
            return cls(path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())


def _turtle(facts: Facts, base: str, *prefixes: str) -> bytes:
    blocks: list[Block] = [
        (
            subject,
            [
                f"{p} {o}"
                for p, objects in said.items()
                for o in ([objects] if isinstance(objects, str) else objects or ())
            ],
        )
        for subject, said in facts.items()
    ]
    syntax = SYNTAXES["ttl"]
    return syntax.prologue(base, prefixes_with(*prefixes)) + b"".join(syntax.chunks([blocks], ""))


def _common(about: Description, notation: Notation) -> dict[str, str | list[str] | None]:
    return {
        "dcterms:title": literal(about.name),
        "dcterms:description": literal(about.summary),
        "dcterms:publisher": about.publisher and notation.at("dcat", "publisher"),
        "dcterms:license": about.license and f"<{about.license}>",
    }


def dcat(about: Description, dump: Dump, base: str) -> bytes:
    """DCAT-AP wants a class for each thing that is referred to, so those are stated too."""
    notation = TurtleNotation(base)
    dataset, common = notation.at(""), _common(about, notation)
    own = {
        name: notation.at("dcat", name)
        for name in "catalog publisher dump checksum conversion source graf2rdf".split()
    }
    languages = [f"<{iri}>" for iri in about.language_iris]
    media_type, packing = (
        f"<{_MEDIA_TYPES}application/n-quads>",
        f"<{_MEDIA_TYPES}application/gzip>",
    )
    facts: Facts = {
        dataset: {
            "a": ["dcat:Dataset", "prov:Entity"],
            **common,
            "dcterms:issued": about.issued and notation.date(about.issued),
            "dcterms:language": languages,
            "dcat:version": about.version and literal(about.version),
            "dcat:keyword": [literal("corpus"), literal("linguistic annotation")],
            "dcat:distribution": own["dump"],
            "prov:wasGeneratedBy": own["conversion"],
            "prov:wasDerivedFrom": own["source"],
            "rdfs:seeAlso": notation.at("void"),
        },
        own["dump"]: {
            "a": "dcat:Distribution",
            "dcterms:description": literal(
                "All the triples as gzipped N-Quads, with a named graph for each document."
            ),
            "dcterms:license": common["dcterms:license"],
            "dcat:accessURL": dataset,
            "dcat:downloadURL": notation.at(DUMP),
            "dcat:mediaType": media_type,
            "dcat:compressFormat": packing,
            "dcat:byteSize": notation.typed(str(dump.size), "xsd:nonNegativeInteger"),
            "spdx:checksum": own["checksum"],
        },
        own["checksum"]: {
            "a": "spdx:Checksum",
            "spdx:algorithm": "spdx:checksumAlgorithm_sha256",
            "spdx:checksumValue": notation.typed(dump.sha256, "xsd:hexBinary"),
        },
        own["conversion"]: {
            "a": "prov:Activity",
            "prov:used": own["source"],
            "prov:wasAssociatedWith": own["graf2rdf"],
        },
        own["source"]: {
            "a": "prov:Entity",
            "rdfs:label": literal("The corpus as it was given to graf2rdf"),
        },
        own["graf2rdf"]: {
            "a": "prov:SoftwareAgent",
            "rdfs:label": literal(f"graf2rdf {__version__}"),
        },
        "spdx:checksumAlgorithm_sha256": {"a": "spdx:ChecksumAlgorithm"},
        **{iri: {"a": "dcterms:MediaType"} for iri in (media_type, packing)},
        **{iri: {"a": "dcterms:LinguisticSystem"} for iri in languages},
    }
    if about.license:
        facts[f"<{about.license}>"] = {"a": "dcterms:LicenseDocument"}
    if about.publisher:  # a catalogue must have one
        facts[own["publisher"]] = {"a": "foaf:Agent", "foaf:name": literal(about.publisher)}
        facts[own["catalog"]] = {"a": "dcat:Catalog", **common, "dcat:dataset": dataset}
    return _turtle(facts, base, "dcat", "prov", "spdx", "foaf")


def void(about: Description, counts: Statistics, example: str | None, base: str) -> bytes:
    notation, classes = TurtleNotation(base), counts.classes
    parts: dict[str, Facts] = {
        "void:classPartition": {
            notation.at("void", f"class{n}"): {
                "void:class": notation.iri(iri),
                "void:entities": str(count),
            }
            for n, (iri, count) in enumerate(sorted(classes.items()))
        },
        "void:propertyPartition": {
            notation.at("void", f"property{n}"): {
                "void:property": notation.iri(iri),
                "void:triples": str(count),
            }
            for n, (iri, count) in enumerate(sorted(counts.properties.items()))
        },
        "void:subset": {
            notation.at("void", f"{target}{n}"): {
                "a": "void:Linkset",
                "void:subjectsTarget": notation.at(""),
                "void:objectsTarget": f"<{TARGETS[target][1]}>",
                "void:linkPredicate": notation.iri(iri),
                "void:triples": str(count),
            }
            for target in TARGETS
            for n, (iri, count) in enumerate(sorted(counts.links_to(target).items()))
        },
    }
    facts: Facts = {
        notation.at("void"): {"a": "void:DatasetDescription", "foaf:primaryTopic": notation.at("")},
        notation.at(""): {
            "a": "void:Dataset",
            **_common(about, notation),
            "void:uriSpace": literal(base),
            "void:dataDump": notation.at(DUMP),
            "void:exampleResource": example and notation.at(example),
            "void:vocabulary": [f"<{GRAF[:-1]}>", f"<{FEATURE[:-1]}>"],
            "void:triples": str(counts.properties.total()),
            "void:classes": str(len(classes)),
            "void:properties": str(len(counts.properties)),
            **{predicate: list(part) for predicate, part in parts.items()},
        },
    }
    return _turtle(
        facts | {s: said for part in parts.values() for s, said in part.items()},
        base,
        "void",
        "foaf",
    )
