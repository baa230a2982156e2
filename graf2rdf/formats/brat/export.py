"""Writes the annotations of a document from any other format as brat's spans and relations."""

import re
from collections import Counter, defaultdict

from graf2rdf.formats.brat import names
from graf2rdf.formats.brat.configuration import Types
from graf2rdf.formats.brat.lines import Line, quoted
from graf2rdf.formats.leaving import report_features, report_left_out
from graf2rdf.formats.line_files import WRITTEN
from graf2rdf.model.document import Document
from graf2rdf.model.features import all_features
from graf2rdf.model.graph import Annotation, Edge, Item, Layer, Node, Reference
from graf2rdf.model.spans import Span, merged, parts, pieces_of, region_spans
from graf2rdf.support.diagnostics import Log
from graf2rdf.words.names import DOCUMENT, FILE, ROLES

#: Other values would break annotation.conf, and go into a note.
_ATTRIBUTE_VALUE = re.compile(r"[\w.$+-]+")
_LINE_ENDS = r"\r\n\v\f\x1c-\x1e\x85\u2028\u2029"
_LINE_PIECE = re.compile(rf"\S(?:[^{_LINE_ENDS}]*\S)?")


def _name(*steps: str | None) -> str:
    """brat allows no other characters in the name of a type."""
    return re.sub(r"[^A-Za-z0-9_-]", "_", "-".join(step or "_" for step in steps))


class Export:
    """A type is a layer's name and a label, since layers share labels."""

    def __init__(self, document: Document, log: Log) -> None:
        self._text, self._parts = document.text or "", parts(document)
        self.lines: list[Line] = []
        self.types = Types()
        self._counts: Counter[str] = Counter()
        self._spans: dict[Reference | None, list[Line]] = defaultdict(list)
        self._left: Counter[tuple[Layer, str]] = Counter()
        said = [(layer, a) for layer in document.layers for a in layer.of(Annotation)]
        written: set[Item] = {a for layer, a in said if self._add_span(layer, a)}
        written |= {a for layer, a in said if self._add_relation(layer, a)}
        report_left_out(document, written, "brat", log)
        report_features(self._left, "brat", log)

    def _add(self, space: str, type: str, target: str = "", **features: str) -> Line:
        self._counts[space] += 1
        id = f"{names.LETTERS[space]}{self._counts[space]}"
        self.lines.append(line := Line(space, type, {names.ID: id, **features}, target))
        return line

    def _fragments(self, node: Node) -> list[Span]:
        """In a dependency tree a node is its own word. No fragment may cross a line's end."""
        text, stretches = self._text, list[Span]()
        for start, end in merged(region_spans(node)) or pieces_of(node, self._parts):
            if end > len(text):
                return []
            is_next = stretches and not text[stretches[-1][1] : start].strip()
            stretches.append((stretches.pop()[0] if is_next else start, end))
        return [
            x.span() for start, end in stretches for x in _LINE_PIECE.finditer(text, start, end)
        ]

    def _add_span(self, layer: Layer, a: Annotation) -> bool:
        if a.label == DOCUMENT and FILE in a.features:  # it only says where the text came from
            return True
        if not (isinstance(a.target, Node) and (spans := self._fragments(a.target))):
            return False
        line = self._add(names.SPAN, _name(layer.name, a.label), text=quoted(self._text, spans))
        line.spans = spans
        self._spans[a.target].append(line)
        self.types.entities.add(line.type)
        self._add_features(layer, a, line)
        return True

    def _add_relation(self, layer: Layer, a: Annotation) -> bool:
        if not isinstance(edge := a.target, Edge):
            return False
        ends = [self._spans[end][0] for end in (edge.source, edge.target) if end in self._spans]
        if len(ends) < 2:
            return False
        # The space tells a basic dependency from an enhanced one.
        line = self._add(names.RELATION, _name(a.space or layer.name, a.label))
        line.arguments = [(r, end.id) for r, end in zip(names.ROLES.values(), ends, strict=True)]
        self.types.relations.add(line.type)
        self._add_features(layer, a, line)
        return True

    def _add_features(self, layer: Layer, a: Annotation, line: Line) -> None:
        notes, used = [], set()
        for name, value in all_features(a):
            is_quoted = name in ROLES["form"] and value == line.features.get(names.TEXT)
            if is_quoted or name.startswith(WRITTEN):
                continue
            if not isinstance(value, str) or re.search(f"[{_LINE_ENDS}]", name + value):
                self._left[layer, name] += 1
            elif line.spans and _ATTRIBUTE_VALUE.fullmatch(value) and _name(name) not in used:
                used.add(_name(name))
                attribute = self._add(names.ATTRIBUTE, _name(line.type, name), line.id, value=value)
                self.types.attributes[attribute.type, line.type].add(value)
            else:
                notes.append(f"{name}={value}")
        if notes:
            self._add(names.NOTE, "AnnotatorNotes", line.id, text="; ".join(notes))
