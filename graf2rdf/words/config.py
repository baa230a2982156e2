"""What the user says of words, in place of what would be chosen."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, TypedDict

from graf2rdf.support.arguments import PathLike
from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.reading import read_text
from graf2rdf.support.options import Option, Options
from graf2rdf.words.names import ROLES
from graf2rdf.words.scheme import Selector, Source

NONE = "none"
_KEYS: Sequence[str] = ("words", "sentences", *ROLES, "heads")


class WordOptions(TypedDict, total=False):
    word_layer: Annotated[str | None, Option("The layer whose nodes are the words.", "NAME")]
    sentence_layer: Annotated[
        str | None, Option("The layer whose nodes are the sentences.", "NAME")
    ]
    word_config: Annotated[PathLike | None, Option("Your own reading of words, in TOML.", "FILE")]


@dataclass(frozen=True)
class WordConfig:
    """False if it says nothing."""

    words: Selector | None = None
    sentences: Selector | None = None
    #: By role. None stands for no such feature, and an empty layer for that of the words.
    sources: dict[str, Source | None] = field(default_factory=dict)
    #: `LAYER`, `LAYER:up`, `LAYER:down` or `NONE`
    heads: str | None = None

    def __bool__(self) -> bool:
        return any(vars(self).values())

    @classmethod
    def of(cls, options: Options) -> "WordConfig":
        said = _read(Path(options["word_config"])) if options.get("word_config") else {}
        words = options.get("word_layer") or said.get("words")
        sentences = options.get("sentence_layer") or said.get("sentences")
        return cls(
            Selector.parse(words) if words else None,
            Selector.parse(sentences) if sentences else None,
            {role: _source(said[role]) for role in ROLES if role in said},
            said.get("heads"),
        )


def _source(written: str) -> Source | None:
    layer, _, feature = written.rpartition(":")
    return None if written == NONE else Source(layer, feature)


def _read(file: Path) -> dict[str, str]:
    try:
        said = tomllib.loads(read_text(file))
    except tomllib.TOMLDecodeError as error:
        fault = f"not valid TOML: {error}"
    else:
        if unknown := [key for key in said if key not in _KEYS]:
            fault = f"there is no key {unknown[0]!r}; there are {', '.join(_KEYS)}"
        elif others := [key for key, value in said.items() if not isinstance(value, str)]:
            fault = f"{others[0]} must be a string"
        else:
            return said
    raise failure("bad-option", fault, file, advice="See docs/words.md.")
