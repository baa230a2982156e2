"""What RDF input says beyond the model. It goes round the model, and joins the RDF output."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from urllib.parse import unquote

from graf2rdf.rdf.iris import stem_of
from graf2rdf.rdf.syntax.lines import Triple
from graf2rdf.rdf.syntax.notation import Block, Notation
from graf2rdf.rdf.terms import FEATURE, compacted
from graf2rdf.rdf.to_rdf.subjects import Subjects, Thing
from graf2rdf.support.diagnostics import Log

_SAFELY_RELATIVE = re.compile(r"(?!/|.*\./)[\w%@~#/.-]*").fullmatch


@dataclass
class Additions:
    #: Of the unit, and the base that it was given under.
    address: str
    base: str
    #: The IRIs of its files -> their addresses.
    addresses: dict[str, str] = field(default_factory=dict)
    #: The IRI that each thing had, where that may not be the usual one.
    names: dict[Thing, str] = field(default_factory=dict)
    #: What the model does not hold: other vocabularies, datatypes, a second label.
    kept: list[Triple] = field(default_factory=list)
    #: The model's own triples that one of `kept` says better.
    replaced: list[Triple] = field(default_factory=list)
    #: By the option that derived them.
    derived: dict[str, list[Triple]] = field(default_factory=dict)

    def drop_derived(self, option: str, log: Log | None) -> None:
        if self.derived.pop(option, None) and log is not None:
            log.add("derived-dropped", f"it was made with {option}", unquote(self.address))

    def of_files(self, *addresses: str) -> "Additions":
        """Only what is said in these files. A subject that has no file goes with the unit's own."""

        def is_there(triple: Triple) -> bool:
            return self.addresses.get(stem_of(triple.subject[1:-1]), self.address) in addresses

        derived = {option: list(filter(is_there, of)) for option, of in self.derived.items()}
        return replace(self, kept=list(filter(is_there, self.kept)), derived=derived)

    def subjects(self, notation: Notation) -> Subjects:
        names = self.names.items()
        return Subjects({thing: self._term(f"<{iri}>", notation) for thing, iri in names})

    def joined(self, batches: Iterable[list[Block]], notation: Notation) -> Iterator[list[Block]]:
        """Each subject's block takes in what is added to it. Other subjects come last."""
        derived = (triple for triples in self.derived.values() for triple in triples)
        added = self.blocks([*self.kept, *derived], notation)
        replaced = self.blocks(self.replaced, notation)
        for batch in batches:
            for at, (subject, pairs) in enumerate(batch):
                if subject in added:
                    own = [pair for pair in pairs if pair not in replaced.get(subject, ())]
                    batch[at] = subject, own + added.pop(subject)
            yield batch
        if added:
            yield list(added.items())

    def blocks(self, triples: Iterable[Triple], notation: Notation) -> dict[str, list[str]]:
        blocks: dict[str, list[str]] = defaultdict(list)
        for subject, predicate, object in sorted(triples):
            pair = f"{_predicate(predicate, notation)} {self._term(object, notation)}"
            blocks[self._term(subject, notation)].append(pair)
        return dict(blocks)

    def _term(self, term: str, notation: Notation) -> str:
        """The corpus's own IRIs move with it to another base."""
        if not term.startswith("<"):
            return term
        stem, mark, fragment = term[1:-1].partition("#")
        if stem not in self.addresses and not stem.startswith(self.base):
            return term
        address = self.addresses.get(stem, stem.removeprefix(self.base))
        if stem in self.addresses or _SAFELY_RELATIVE(address):
            return f"{notation.opening(address)}{mark}{fragment}>"
        return f"<{notation.base}{address}{mark}{fragment}>"


def _predicate(term: str, notation: Notation) -> str:
    iri = term[1:-1]
    if iri.startswith(FEATURE) and (written := notation.feature(unquote(compacted(iri)[2:]))):
        return written
    return notation.iri(iri)
