"""Adds the links: `graf:tag` on annotations, and each tag and feature in use described once."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, field
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

from graf2rdf.linking.choosing import Choice, Usual, choose
from graf2rdf.linking.fits import Fit, Fits, add_fits, fits_of
from graf2rdf.linking.settings import Settings
from graf2rdf.linking.tables import data_categories
from graf2rdf.linking.tagset import Tag, Tagset
from graf2rdf.linking.values import Alike, Values, alike_in, counted, values_of
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Layer
from graf2rdf.rdf.iris import encoded
from graf2rdf.rdf.syntax.notation import Block, Notation
from graf2rdf.rdf.terms import FEATURE, LINKS
from graf2rdf.rdf.to_rdf.context import DocumentContext


@dataclass
class LinksInUse:
    """What the documents so far have used."""

    tags: set[Tag] = field(default_factory=set)
    #: The address of a resource header, a space of it, a feature, and a data category.
    features: set[tuple[str, str, str, str]] = field(default_factory=set)
    #: A layer, a feature, and a value that its tagset lacks.
    unmatched: set[tuple[str, str, str]] = field(default_factory=set)
    fits: Fits = field(default_factory=dict)

    def add(self, other: "LinksInUse") -> None:
        self.tags |= other.tags
        self.features |= other.features
        self.unmatched |= other.unmatched
        add_fits(self.fits, other.fits)

    def recorded(self) -> dict[str, Any]:
        """As JSON, for `Linker.recalled`."""
        return {
            "tags": sorted(tag.iri for tag in self.tags),
            "features": sorted(self.features),
            "unmatched": sorted(self.unmatched),
            "fits": sorted((choice, astuple(fit)) for choice, fit in self.fits.items()),
        }


@dataclass(frozen=True)
class Survey:
    """The values of one layer's file, and what is chosen for them."""

    values: Values
    fits: Fits
    #: feature -> tagset, for those that are linked
    tagsets: dict[str, Tagset]


#: So that a layer is surveyed once, however often it is asked about.
_surveys: WeakKeyDictionary[Layer, tuple["Linker", Survey]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Linker:
    settings: Settings
    usual: Usual

    def recalled(self, recorded: Mapping[str, Any]) -> LinksInUse:
        iris = set(recorded["tags"])
        return LinksInUse(
            {e.tag for t in self.settings.tagsets.values() for e in t.entries if e.tag.iri in iris},
            set(map(tuple, recorded["features"])),
            set(map(tuple, recorded["unmatched"])),
            {Choice(*choice): Fit(*fit) for choice, fit in recorded["fits"]},
        )

    def survey(self, layer: Layer, groups: list[Alike] | None = None) -> Survey:
        """`groups` are those of the layer, if they are at hand."""
        if (known := _surveys.get(layer)) and known[0] is self:
            return known[1]
        values, tagsets = counted(groups or alike_in(layer)), self.settings.tagsets
        choices = choose(layer.name, values, self.settings, self.usual)
        chosen = {c.feature: tagsets[c.tagset] for c in choices if c.is_linked}
        survey = Survey(values, fits_of(choices, values, tagsets, layer), chosen)
        _surveys[layer] = (self, survey)
        return survey

    def fits_in(self, document: Document) -> Fits:
        fits: Fits = {}
        for layer in document.layers:
            add_fits(fits, self.survey(layer).fits)
        return fits

    def tags_of(self, layer: Layer, annotation: Annotation) -> list[Tag]:
        chosen = self.survey(layer).tagsets
        values = values_of(annotation) if chosen else ()
        found = (tag for f, value in values if f in chosen for tag in chosen[f].tags(value, f))
        return list(dict.fromkeys(found))

    def link(self, links_in_use: LinksInUse, context: DocumentContext) -> None:
        """`links_in_use` is of this document alone. Linking it twice counts it once."""
        for layer in context.document.layers:
            groups = alike_in(layer)
            survey = self.survey(layer, groups)
            if survey.tagsets:
                _add_tags(layer, groups, survey.tagsets, links_in_use, context)
            resource = context.document.declarations.address
            if datcats := self._data_categories(survey):
                used = {(a[0].space, f) for values, a in groups for f, _ in values if f in datcats}
                links_in_use.features.update(
                    (resource, space or layer.default_space or "", feature, iri)
                    for space, feature in used
                    for iri in datcats[feature]
                )
        links_in_use.fits = self.fits_in(context.document)

    def _data_categories(self, survey: Survey) -> dict[str, list[str]]:
        """Of each feature of a layer that has any."""
        named = _categories_by_name() | self.settings.datcats
        of_speech = {
            f: named["partOfSpeech"] for f, t in survey.tagsets.items() if t.is_part_of_speech
        }
        found = of_speech | named
        return {f: found[f] for f in survey.values if f in found and not f.startswith("@")}


@cache
def _categories_by_name() -> dict[str, list[str]]:
    return {name: iris for name, iris in data_categories().items() if ":" not in name}


def _add_tags(
    layer: Layer,
    groups: list[Alike],
    tagsets: dict[str, Tagset],
    links_in_use: LinksInUse,
    context: DocumentContext,
) -> None:
    @cache
    def pairs_for(*values: tuple[str, str]) -> list[str]:
        found: list[Tag] = []
        for feature, value in values:
            found += (tags := tagsets[feature].tags(value, feature))
            if not tags:
                links_in_use.unmatched.add((layer.name, feature, value))
        links_in_use.tags.update(found)
        return [context.notation.pair("graf:tag", f"<{tag.iri}>") for tag in dict.fromkeys(found)]

    for values, members in groups:
        if pairs := pairs_for(*[pair for pair in values if pair[0] in tagsets]):
            for annotation in members:
                context.further_pairs.setdefault(annotation, []).extend(pairs)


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
