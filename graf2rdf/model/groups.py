"""Groups of annotations (clause 3.5.2)."""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache, partial
from urllib.parse import unquote

from graf2rdf.model.document import Document
from graf2rdf.model.element import ID, Element
from graf2rdf.model.features import text_values
from graf2rdf.model.graph import Annotation, Layer
from graf2rdf.model.resource import Declarations

_EXPRESSION = re.compile(r"""\s*@([^\s=]+)\s*=\s*(?:'([^']*)'|"([^"]*)")\s*""")

Test = Callable[[Annotation], bool]
#: True for the whole layer, False for none of it, or else a test of each annotation.
Selection = bool | Test


@dataclass
class Members:
    #: The layers whose annotations are all members.
    layers: list[Layer] = field(default_factory=list)
    #: The members in other layers.
    annotations: list[Annotation] = field(default_factory=list)


def members_by_group(document: Document) -> dict[str, Members]:
    ids = (group.get(ID) for group in document.declarations.all("group"))
    return {id: members_of(document, id) for id in ids if id is not None}


def members_of(document: Document, group: str) -> Members:
    members = Members()
    for layer, test in _tests(document, group):
        if test is None:
            members.layers.append(layer)
        else:
            members.annotations += filter(test, layer.of(Annotation))
    return members


def has_members(document: Document, group: str) -> bool:
    tests = _tests(document, group)
    return any(test is None or any(map(test, layer.of(Annotation))) for layer, test in tests)


def _tests(document: Document, group: str) -> Iterator[tuple[Layer, Test | None]]:
    """Each layer that may have members, with a test for them. None takes the whole layer."""
    rules = list(_rules(document.declarations, group))
    for layer in document.layers:
        found = [_SELECTORS[rule.attributes["type"]](rule, layer, document) for rule in rules]
        if True in found:
            yield layer, None
        elif tests := [test for test in found if callable(test)]:
            yield layer, tests[0] if len(tests) == 1 else partial(_passes_any, tests)


def _passes_any(tests: list[Test], annotation: Annotation) -> bool:
    return any(test(annotation) for test in tests)


def wanted_and_present(document: Document, group: str) -> list[tuple[str, set[str]]]:
    """For each member that names a label, a value or an id: that, and all such that there are."""
    annotations = [a for layer in document.layers for a in layer.of(Annotation)]
    found = []
    for rule in _rules(document.declarations, group):
        value = (rule.get("value") or "").strip()
        match rule.get("type"):
            case "annotation":
                found.append((value.rpartition(":")[2], {a.label or "" for a in annotations}))
            case "enumeration":
                ids = {f"{x.path}#{a.id}" for x in document.layers for a in x.of(Annotation)}
                found += [
                    (f"{rule.get('xml:base') or ''}#{id}", ids) for id in rule.words("value")[:1]
                ]
            case "expression":
                name, wanted = _expression(rule)
                pairs = {pair for a in annotations for pair in text_values(a)}
                near = {
                    f"{n}={v}" for n, v in pairs if n.casefold() == name.casefold() or v == wanted
                }
                found.append((f"{name}={wanted}", near))
    return found


def is_understood(member: Element) -> bool:
    kind = member.get("type")
    if kind == "expression":
        return bool(_EXPRESSION.fullmatch(member.get("value") or ""))
    return kind == "group" or kind in _SELECTORS


def _rules(declarations: Declarations, group: str) -> Iterator[Element]:
    """The `g.member` elements of a group and of the groups in it, each once."""
    reached = [group]
    for id in reached:
        if (declared := declarations.get("group", id)) is None:
            continue
        for member in declared.named("g.member"):
            if member.get("type") == "group":
                reached += [inner for inner in member.words("value") if inner not in reached]
            elif is_understood(member):
                yield member


def _by_annotation(rule: Element, layer: Layer, document: Document) -> Selection:
    value = (rule.get("value") or "").replace("[", "[[]").replace("?", "[?]")
    # Labels may hold spaces and colons, so the whole value is tried beside each of its words.
    patterns = {value.strip(), *value.split()}
    default = layer.default_space

    @cache
    def matches(label: str | None, space: str | None) -> bool:
        names = (label or "", f"{space or default or ''}:{label or ''}")
        return any(fnmatchcase(names[":" in p], p) or names[0] == p for p in patterns)

    return lambda a: matches(a.label, a.space)


def _by_type(rule: Element, layer: Layer, document: Document) -> Selection:
    declarations = document.declarations
    file_type = declarations.file_type_of(layer.file_type, layer.name)
    held = file_type.words("a.ids") if file_type else []
    wanted = [id for id in held if id in rule.words("value")]
    if not wanted or wanted == held:
        return bool(wanted)
    # A file of several types does not say which annotation has which. The label or space does.
    labels = {id.removeprefix("a."): id in wanted for id in held}
    declared = (declarations.get("annotationDecl", id) for id in wanted)
    spaces = {declaration.get("as.id") for declaration in declared if declaration}
    default = layer.default_space
    return lambda a: labels.get(a.label or "", (a.space or default) in spaces)


def _by_file(rule: Element, layer: Layer, document: Document) -> Selection:
    declared = document.declarations.file_type_of(layer.file_type, layer.name)
    return not {layer.file_type, declared and declared.get(ID)}.isdisjoint(rule.words("value"))


def _by_enumeration(rule: Element, layer: Layer, document: Document) -> Selection:
    file = unquote(rule.get("xml:base") or "").replace("\\", "/").removeprefix("./")
    # It counts from the resource header, as any xml:base counts from its own file.
    meant = posixpath.normpath(posixpath.join(document.declarations.folder, file))
    if file and meant.removesuffix(".gz") != layer.path.removesuffix(".gz"):
        return False
    ids = set(rule.words("value"))
    return lambda a: a.id in ids


def _expression(rule: Element) -> tuple[str, str]:
    found = _EXPRESSION.fullmatch(rule.get("value") or "")
    return (found[1], found[2] or found[3] or "") if found else ("", "")


def _by_expression(rule: Element, layer: Layer, document: Document) -> Selection:
    wanted = _expression(rule)
    return lambda a: wanted in text_values(a)


_SELECTORS: dict[str, Callable[[Element, Layer, Document], Selection]] = {
    "annotation": _by_annotation,
    "type": _by_type,
    "file": _by_file,
    "enumeration": _by_enumeration,
    "expression": _by_expression,
}
