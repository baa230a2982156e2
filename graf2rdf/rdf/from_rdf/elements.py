"""Builds element trees from triples: the inverse of `tree_mapper`."""

from collections.abc import Callable, Iterable
from typing import TypeVar
from urllib.parse import unquote

from graf2rdf.model.element import ID, MAX_DEPTH, Element, Spelling, split_list
from graf2rdf.rdf.element_terms import BY_TYPE, MARKUP, ElementTerms, Form, Term
from graf2rdf.rdf.from_rdf.statements import Iri, Statements, Tagged
from graf2rdf.rdf.iris import encoded, id_in
from graf2rdf.rdf.to_rdf.elements import SPELT_AS
from graf2rdf.support.diagnostics import failure

T = TypeVar("T")
_FLAGS = {"true": "yes", "1": "yes", "false": "no", "0": "no"}
#: A value that several features share is written out for each, which could be made to explode.
MAX_COPIES = 100_000


def in_written_order(
    written: str | None, present: Iterable[T], id_of: Callable[[T], str | None]
) -> list[T]:
    """What is present now: first those that the list as written has, in its order, then the rest."""
    present = list(present)
    by_id = {id_of(target): target for target in reversed(present)}
    kept = [by_id[id] for id in split_list(written or "") if id in by_id]
    listed = set(kept)
    return kept + [target for target in present if target not in listed]


class ElementBuilder:
    def __init__(self, statements: Statements, id_of: Callable[[str], str]) -> None:
        """`id_of` gives the id under which the XML refers to a resource."""
        self._statements = statements
        self._id_of = id_of
        #: The subject that each element had.
        self.names: dict[Element, str] = {}
        self._built: dict[str, Element] = {}
        self._open: list[str] = []
        self._holds: dict[Element, str] = {}
        self._indexes: dict[Element, int | None] = {}
        self._copies = 0
        #: What the caller needs of particular elements: `graf:lists` and `graf:counted`.
        self.lists: dict[Element, str] = {}
        self.counted: dict[Element, int] = {}

    def part(self, subject: str, holder: str | None = None) -> Element | None:
        """None for what is not described as an element, or holds itself.

        `holder` is the annotation that carries the features of this structure, if one does.
        """
        if subject in self._open:
            return None
        if subject in self._built:
            self._copies += sum(1 for _ in self._built[subject].walk())
            if self._copies > MAX_COPIES:
                raise failure(
                    "over-limit",
                    f"shared parts unfold to over {MAX_COPIES:,} elements at <{subject}>",
                )
            return self._built[subject]
        type_ = self._statements.take_type(subject, BY_TYPE)
        if type_ is None and any(
            name.startswith("f:") for name in self._statements.about.get(subject, ())
        ):
            type_ = "graf:FeatureStructure"
        element = self.element(subject, type_, holder) if type_ else None
        if element:
            id = self._statements.text(subject, "graf:id")
            if (id := id_in(subject) if id is None else id) is not None:
                element.attributes = {ID: id} | element.attributes
            self._built[subject] = element
            # RDF/XML has a plain feature as a part if it cannot name it. The model forgets that part.
            if element in self._holds or element.attributes.keys() != {"name", "value"}:
                self.names[element] = subject
        return element

    def element(self, subject: str, type_: str, holder: str | None = None) -> Element | None:
        terms = BY_TYPE[type_]
        name = terms.element or self._statements.text(subject, "graf:tagName")
        return self.content(subject, name, terms, holder) if name else None

    def annotation(self, subject: str) -> Element:
        """The content of an annotation, whose own features are those of its first structure."""
        content = self.content(subject, "a", holder=subject)
        if not content.named("fs"):
            self._open.append(subject)
            self._fill(structure := Element("fs"), subject)
            self._open.pop()
            content.children[:0] = [structure] if structure.children else []
        return content

    def content(
        self, subject: str, name: str, terms: ElementTerms = MARKUP, holder: str | None = None
    ) -> Element:
        """An element with all that is still said of the subject."""
        statements, element = self._statements, Element(name)
        if len(self._open) > MAX_DEPTH + 2:
            raise failure("over-limit", f"parts are nested over {MAX_DEPTH} deep at <{subject}>")
        written = self.written(subject)
        for attribute, term in terms.attributes.items():
            if (value := self._attribute(subject, term, written.get(attribute))) is not None:
                element.attributes[attribute] = value
        element.attributes |= self.unknown_attributes(subject)
        element.text = statements.text(subject, "graf:content") or ""
        element.spelling = self.spelling(subject)
        self._take_notes(subject, element)
        self._open.append(subject)
        element.children = self._parts(subject, holder if holder == subject else None)
        if name == "fs":
            self._fill(element, holder or subject)
        self._open.pop()
        return element

    def _take_notes(self, subject: str, element: Element) -> None:
        statements = self._statements
        if "xlink:href" in element.attributes:
            statements.many(subject, "rdfs:seeAlso")
        if element.name == "f" and (held := statements.one(subject, "graf:holds")) is not None:
            self._holds[element] = held
        if element.name == "annotation" and (layer := statements.one(subject, "graf:lists")):
            self.lists[element] = layer
        if (
            element.name == "labelUsage"
            and (n := statements.integer(subject, "graf:counted")) is not None
        ):
            self.counted[element] = n

    def written(self, subject: str) -> dict[str, str]:
        """attribute -> its value as it was written"""
        hints = (hint.partition(" ") for hint in self._statements.many(subject, "graf:written"))
        return {attribute: value for attribute, _, value in hints}

    def spelling(self, subject: str) -> Spelling:
        rows = (row.partition(SPELT_AS) for row in self._statements.many(subject, "graf:spelling"))
        return {key: form for key, _, form in rows}

    def unknown_attributes(self, subject: str) -> dict[str, str]:
        statements, found = self._statements, {}
        for attribute in statements.many(subject, "graf:attribute"):
            statements.take_type(attribute, {"graf:Attribute"})
            name, value = (
                statements.text(attribute, "graf:name"),
                statements.text(attribute, "graf:value"),
            )
            if name is not None and value is not None:
                found[name] = value
        return found

    def _attribute(self, subject: str, term: Term, written: str | None) -> str | None:
        if term.form is Form.LAYOUT:
            return written
        if term.form in (Form.DECLARED_LIST, Form.LOCAL_LIST):
            ids = sorted(map(self._id_of, self._statements.many(subject, term.name)))
            return " ".join(in_written_order(written, ids, str)) if ids or written == "" else None
        is_reference = term.form in (Form.IRI, Form.DECLARED, Form.NODE)
        value = (self._statements.one if is_reference else self._statements.text)(
            subject, term.name
        )
        if term.form is Form.IRI and written == "":  # it only repeats the label
            return None
        if value is not None and term.form in (Form.DECLARED, Form.NODE):
            id = self._id_of(value)
            return written if written is not None and written.strip() == id else id
        return _FLAGS.get(value, value) if value and term.form is Form.FLAG else value

    def _parts(self, subject: str, holder: str | None) -> list[Element]:
        statements, elements = self._statements, []
        index = {
            part: statements.integer(part, "graf:index")
            for part in statements.many(subject, "graf:part")
        }
        for part in sorted(index, key=lambda part: (index[part] is None, index[part] or 0)):
            if element := self.part(part, holder):
                elements.append(element)
                self._indexes[element] = index[part]
                holder = None if element.name == "fs" else holder
            elif statements.about.get(part) or part in self._open:  # else the user has deleted it
                statements.note_unwritable(
                    subject,
                    "graf:part",
                    f"the part <{part}>, which has no known class or holds itself",
                )
        return elements

    def _fill(self, structure: Element, holder: str) -> None:
        """Add the holder's features. Those triples say what there is; `graf:holds` only says how."""
        names = [name for name in self._statements.about.get(holder, ()) if name.startswith("f:")]
        values: dict[str, list[str]] = {}
        for predicate in sorted(names):  # a name outside ASCII has two spellings
            found = values.setdefault(unquote(predicate[2:]), [])
            found += [v for v in self._statements.many(holder, predicate) if v not in found]
        laid_out = {
            child: self._holds.pop(child) for child in structure.children if child in self._holds
        }
        claimed = {(child.get("name"), held) for child, held in laid_out.items()}
        free = {
            name: [v for v in found if (name, v) not in claimed] for name, found in values.items()
        }
        for child, held in laid_out.items():
            name = child.get("name") or ""
            if held in values.get(name, ()):
                kept = self._built.get(held) is child or self._put(child, held, holder)
            else:  # edited: a new value of that name takes its place
                child.text, child.children = "", []
                kept = bool(free.get(name)) and self._put(child, free[name].pop(0), holder)
            if not kept:
                structure.children.remove(child)
        others = [
            added
            for name, found in free.items()
            for value in found
            if self._put(added := Element("f", {"name": name}), value, holder)
        ]
        structure.children = self._around(structure.children, others)

    def _around(self, parts: list[Element], others: list[Element]) -> list[Element]:
        """Each part stands at its index, and the features that have none fill the gaps."""
        merged = sorted(others, key=lambda feature: bool(feature.children))
        for part in parts:
            index = self._indexes.get(part)
            merged.insert(len(merged) if index is None else max(index, 0), part)
        return merged

    def _put(self, element: Element, value: str, holder: str) -> bool:
        """Give an `f` element its value. False if there is none to give."""
        name, note = element.get("name") or "", self._statements.note_unwritable
        if type(value) is Tagged:
            note(holder, f"f:{encoded(name)}", f"a language tag on the feature {name!r}")
        if not isinstance(value, Iri):
            element.attributes["value"] = value
        elif (inner := self.part(value)) and element not in inner.walk():
            element.children = [inner]
        else:
            what = f"the feature value <{value}>, which is no literal or structure"
            note(holder, f"f:{encoded(name)}", what)
            return False
        return True
