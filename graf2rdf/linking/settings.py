"""What a user adds to the shipped tagsets: OLiA models, and a TOML file of choices and mappings."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from graf2rdf.linking import tables
from graf2rdf.linking.owl import Models
from graf2rdf.linking.tagset import EXACT, OURS, Entry, Tagset
from graf2rdf.model.metadata import is_iri
from graf2rdf.rdf.iris import encoded, last_step, stem_of
from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.reading import read_text

NONE = "none"


@dataclass
class Settings:
    #: The user's tagsets. The shipped ones are not held, since this is sent with every task.
    own: dict[str, Tagset]
    #: (layer, feature) -> the name of a tagset, or `none`
    choices: dict[tuple[str, str], str] = field(default_factory=dict)
    #: feature -> its data categories
    datcats: dict[str, list[str]] = field(default_factory=dict)

    @property
    def tagsets(self) -> dict[str, Tagset]:
        return tables.shipped_tagsets() | self.own


def read_settings(models: Sequence[Path], config: Path | None) -> Settings:
    settings = Settings(_from_models(models))
    if config:
        try:
            _apply(tomllib.loads(read_text(config)), settings, config)
        except tomllib.TOMLDecodeError as error:
            raise failure("bad-tagset", f"not valid TOML: {error}", config) from None
    return settings


def _from_models(files: Sequence[Path]) -> dict[str, Tagset]:
    """One tagset for each annotation model among the files, named after its namespace."""
    if not files:
        return {}
    tagsets: dict[str, Tagset] = {}
    for entry in Models(files, lambda iri: tables.with_superclasses([iri])).entries(
        "your OLiA model"
    ):
        model = stem_of(entry.tag.iri) if "#" in entry.tag.iri else entry.tag.iri.rpartition("/")[0]
        name = last_step(model).rpartition(".")[0] or last_step(model)
        tagsets.setdefault(name, Tagset(name, model, [], model, is_users=True)).entries.append(
            entry
        )
    if not any(
        e.tag.classes or e.tag.possibly for tagset in tagsets.values() for e in tagset.entries
    ):
        lacking = (
            "their tags lead to no OLiA class; give the linking model too"
            if tagsets
            else "they define no tag"
        )
        raise failure("bad-tagset", f"the OLiA models cannot be used: {lacking}", files[0])
    return tagsets


def _apply(config: dict[str, Any], settings: Settings, file: Path) -> None:
    def section(value: object, where: str, keys: Sequence[str] = ()) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise failure("bad-tagset", f"{where} must be a table", file)
        if unknown := [key for key in value if keys and key not in keys]:
            raise failure(
                "bad-tagset", f"{where} has {unknown[0]!r}; it may have {', '.join(keys)}", file
            )
        return value

    def known(name: object) -> str:
        if not isinstance(name, str) or name not in (*settings.tagsets, NONE):
            raise failure(
                "bad-tagset", f"there is no tagset {name!r}; `graf2rdf tagsets` lists them", file
            )
        return name

    def classes(value: object) -> list[str]:
        names = [
            str(n).removeprefix("olia:") for n in (value if isinstance(value, list) else [value])
        ]
        if unknown := [name for name in names if tables.class_iri(name) not in tables.hierarchy()]:
            raise failure("bad-tagset", f"OLiA has no class {unknown[0]!r}", file)
        return names

    section(config, "the file", ("layers", "tagsets", "datcats"))
    for name, stated in section(config.get("tagsets", {}), "[tagsets]").items():
        own = section(stated, f"[tagsets.{name}]", ("extends", "tags"))
        entries = []
        for text, meaning in section(own.get("tags", {}), f"[tagsets.{name}.tags]").items():
            said = section(
                meaning if isinstance(meaning, dict) else {"is": meaning}, text, ("is", "possibly")
            )
            iri = f"{OURS}user/{encoded(name)}#{encoded(text)}"
            tag = tables.own_tag(
                iri, classes(said.get("is", [])), classes(said.get("possibly", [])), file.name
            )
            entries.append(Entry(text, EXACT, tag))
        extended = settings.tagsets.get(
            known(own["extends"]) if "extends" in own else name
        ) or Tagset("", "", [], name)
        entries = tables.overridden(extended.entries, entries)
        settings.own[name] = replace(
            extended, name=name, description=f"From {file.name}", entries=entries, is_users=True
        )
    for layer, features in section(config.get("layers", {}), "[layers]").items():
        for feature, name in section(features, f"[layers.{layer}]").items():
            settings.choices[layer, feature] = known(name)
    for feature, iri in section(config.get("datcats", {}), "[datcats]").items():
        if iri != NONE and not (isinstance(iri, str) and is_iri(iri)):
            raise failure(
                "bad-tagset", f"the data category of {feature} must be an IRI, or none", file
            )
        settings.datcats[feature] = [] if iri == NONE else [iri]
