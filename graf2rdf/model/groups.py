"""Groups of annotations (clause 3.5.2)."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from urllib.parse import unquote

from graf2rdf.model.document import Document
from graf2rdf.model.element import ID, Element
from graf2rdf.model.features import all_features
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
    rules = list(_rules(document.declarations, group))
    members = Members()
    for layer in document.layers:
        found = [_SELECTORS[rule.attributes["type"]](rule, layer, document) for rule in rules]
        if True in found:
            members.layers.append(layer)
        elif tests := [test for test in found if callable(test)]:
            members.annotations += [a for a in layer.of(Annotation) if any(t(a) for t in tests)]
    return members


def is_understood(member: Element) -> bool:
    kind = member.get("type")
    if kind == "expression":
        return bool(_EXPRESSION.fullmatch(member.get("value") or ""))
    return kind == "group" or kind in _SELECTORS


def _rules(declarations: Declarations, group: str) -> Iterator[Element]:
    """The `g.member` elements of a group and of the groups in it, each once."""
    reached = [group]
    for id in reached:
        declared = declarations.get("group", id)
        for member in declared.named("g.member") if declared else ():
            if member.get("type") == "group":
                reached += [inner for inner in member.words("value") if inner not in reached]
            elif is_understood(member):
                yield member


def _by_annotation(rule: Element, layer: Layer, document: Document) -> Selection:
    value = (rule.get("value") or "").replace("[", "[[]").replace("?", "[?]")
    # Labels may hold spaces and colons, so the whole value is tried beside each of its words.
    patterns = {value.strip(), *value.split()}
    default = layer.default_space

    def test(a: Annotation) -> bool:
        names = (a.label or "", f"{a.space or default or ''}:{a.label or ''}")
        return any(fnmatchcase(names[":" in p], p) or names[0] == p for p in patterns)

    return test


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
    if file and not f"/{layer.path}".removesuffix(".gz").endswith(f"/{file}"):
        return False
    ids = set(rule.words("value"))
    return lambda a: a.id in ids


def _by_expression(rule: Element, layer: Layer, document: Document) -> Selection:
    found = _EXPRESSION.fullmatch(rule.get("value") or "")
    wanted = found and (found[1], found[2] or found[3] or "")
    return lambda a: any(feature == wanted for feature in all_features(a))


_SELECTORS: dict[str, Callable[[Element, Layer, Document], Selection]] = {
    "annotation": _by_annotation,
    "type": _by_type,
    "file": _by_file,
    "enumeration": _by_enumeration,
    "expression": _by_expression,
}
