"""Adds the links: `graf:tag` on annotations, and each tag and feature in use described once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache

from graf2rdf.linking.choosing import LABEL, Choice
from graf2rdf.linking.tables import data_categories
from graf2rdf.linking.tagset import Tag, Tagset
from graf2rdf.model.features import simple_values
from graf2rdf.model.graph import Annotation, Layer
from graf2rdf.rdf.iris import encoded
from graf2rdf.rdf.syntax.notation import Block, Notation
from graf2rdf.rdf.terms import FEATURE, LINKS
from graf2rdf.rdf.to_rdf.context import Describer, DocumentContext


@dataclass
class LinksInUse:
    """What the documents so far have used."""

    tags: set[Tag] = field(default_factory=set)
    #: The address of a resource header, a space of it, a feature, and a data category.
    features: set[tuple[str, str, str, str]] = field(default_factory=set)
    #: A layer, a feature, and a value that its tagset lacks.
    unmatched: set[tuple[str, str, str]] = field(default_factory=set)

    def add(self, other: "LinksInUse") -> None:
        self.tags |= other.tags
        self.features |= other.features
        self.unmatched |= other.unmatched


@dataclass(frozen=True)
class Linker:
    #: layer -> feature -> tagset
    tagsets: dict[str, dict[str, Tagset]]
    #: feature -> data categories, in any layer
    datcats: dict[str, list[str]]

    @classmethod
    def of(cls, choices: Iterable[Choice], own_datcats: dict[str, list[str]]) -> "Linker":
        tagsets: dict[str, dict[str, Tagset]] = {}
        for choice in choices:
            if choice.tagset:
                tagsets.setdefault(choice.layer, {})[choice.feature] = choice.tagset
        by_name = {name: iris for name, iris in data_categories().items() if ":" not in name}
        return cls(tagsets, by_name | own_datcats)

    def all_tags(self) -> set[Tag]:
        return {
            e.tag
            for by_feature in self.tagsets.values()
            for t in by_feature.values()
            for e in t.entries
        }

    def tags_of(self, layer: Layer, annotation: Annotation) -> list[Tag]:
        values = {LABEL: annotation.label, **simple_values(annotation)}
        chosen = self.tagsets.get(layer.name, {})
        found = (
            tag
            for f, tagset in chosen.items()
            if (value := values.get(f))
            for tag in tagset.tags(value)
        )
        return list(dict.fromkeys(found))

    def link(self, links_in_use: LinksInUse, context: DocumentContext) -> None:
        for layer in context.document.layers:
            context.describers[layer] = self._describer(
                layer, links_in_use, context.notation, context.document.declarations.address
            )

    def _describer(
        self, layer: Layer, links_in_use: LinksInUse, notation: Notation, resource: str
    ) -> Describer:
        tagsets, default_space = self.tagsets.get(layer.name, {}), layer.default_space
        of_speech = {
            f: self.datcats["partOfSpeech"]
            for f, t in tagsets.items()
            if t.is_part_of_speech and f != LABEL
        }
        datcats = of_speech | self.datcats

        @cache
        def pairs_for(feature: str, value: str) -> list[str]:
            tags = tagsets[feature].tags(value)
            links_in_use.tags.update(tags)
            if not tags:
                links_in_use.unmatched.add((layer.name, feature, value))
            return [notation.pair("graf:tag", f"<{tag.iri}>") for tag in tags]

        @cache
        def note_features(space: str, features: tuple[str, ...]) -> None:
            links_in_use.features.update(
                (resource, space, f, iri) for f in features for iri in datcats.get(f, ())
            )

        def describe(
            label: str | None, space: str | None, features: Mapping[str, str]
        ) -> list[str]:
            note_features(space or default_space or "", tuple(features))
            values = ((f, label if f == LABEL else features.get(f)) for f in tagsets)
            return [
                *dict.fromkeys(
                    p for f, value in values if value is not None for p in pairs_for(f, value)
                )
            ]

        return describe


def link_blocks(links_in_use: LinksInUse, notation: Notation) -> list[Block]:
    blocks: dict[str, list[str]] = {}
    for tag in sorted(links_in_use.tags):
        categories = sorted({iri for c in tag.classes for iri in data_categories().get(c, ())})
        blocks[f"<{tag.iri}>"] = [
            notation.is_a("graf:Tag"),
            *(notation.pair("a", notation.iri(iri)) for iri in tag.classes),
            *(notation.pair("graf:possibly", notation.iri(iri)) for iri in tag.possibly),
            *(notation.pair("dcr:datcat", f"<{iri}>") for iri in categories),
            notation.string("dcterms:source", tag.source),
        ]
    for resource, space, feature, category in sorted(links_in_use.features):
        subject = (
            f"{notation.opening(LINKS)}#{resource}/{encoded(space)}/{encoded(feature)}>".replace(
                "#/", "#", 1
            )
        )
        about = [
            notation.is_a("graf:FeatureUse"),
            notation.pair("graf:feature", f"<{FEATURE}{encoded(feature)}>"),
        ]
        about += [notation.pair("graf:space", notation.at(resource, space))] if space else []
        blocks.setdefault(subject, about).append(notation.pair("dcr:datcat", f"<{category}>"))
    return list(blocks.items())
