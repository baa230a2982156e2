"""Feature structures (ISO 24610-1): plain features as a dict, all others as a tree."""

from collections import Counter
from collections.abc import Iterator

from graf2rdf.model.element import Element
from graf2rdf.model.graph import Annotation


def plain_features(structure: Element) -> list[Element]:
    """The features that are a name, used once, and a string, and nothing else."""
    features = structure.named("f")
    if len(features) < len(structure.children):  # among other content, their places matter
        return []
    uses = Counter(feature.get("name") for feature in features)
    return [
        feature
        for feature in features
        if feature.attributes.keys() == {"name", "value"}
        and uses[feature.get("name")] == 1
        and not (feature.children or feature.text or feature.spelling)
    ]


def set_content(annotation: Annotation, content: Element) -> None:
    """Fill an annotation from the whole content of its `a` element."""
    annotation.features = {}
    if structures := content.named("fs"):
        first = structures[0]
        plain = plain_features(first)
        annotation.features = {f.attributes["name"]: f.attributes["value"] for f in plain}
        if plain:
            first.remove(plain)
            if first.is_bare and len(content.children) == 1:
                content.children = []
    annotation.extra = None if content.is_bare else content


def content_of(annotation: Annotation) -> Element:
    """The inverse of `set_content`."""
    extra = annotation.extra or Element("a")
    children = list(extra.children)
    if annotation.features:
        if not extra.named("fs"):
            children.insert(0, Element("fs"))
        at = next(at for at, child in enumerate(children) if child.name == "fs")
        first = children[at]
        plain = [feature(name, value) for name, value in annotation.features.items()]
        children[at] = Element("fs", first.attributes, "", plain + first.children, first.spelling)
    return Element("a", extra.attributes, extra.text, children, extra.spelling)


def feature(name: str, value: str | Element) -> Element:
    if isinstance(value, str):
        return Element("f", {"name": name, "value": value})
    return Element("f", {"name": name}, children=[value])


def value_of(feature: Element) -> str | Element | None:
    """The one value of an `f` element, or None if it has none or several."""
    value = feature.get("value")
    if feature.text or len(feature.children) + (value is not None) != 1:
        return None
    return feature.children[0] if value is None else value


def all_features(annotation: Annotation) -> Iterator[tuple[str, str | Element]]:
    """The name and value of each feature at the top of an annotation, complex ones too."""
    yield from annotation.features.items()
    if annotation.extra is None:
        return
    for structure in annotation.extra.named("fs"):
        for element in structure.named("f"):
            value = value_of(element)
            yield element.get("name") or "", element if value is None else value


def text_values(annotation: Annotation) -> list[tuple[str, str]]:
    """Each feature's name with each text that it has: plain, typed, or in a collection."""
    return [(name, text) for name, value in all_features(annotation) for text in _texts(value)]


def _texts(value: str | Element) -> list[str]:
    if isinstance(value, str):
        return [value]
    if value.name in ("symbol", "string", "binary", "numeric"):
        return [value.get("value") or value.text]
    is_holder = value.name in ("vColl", "vAlt", "vMerge", "vLabel")
    return [text for child in value.children for text in _texts(child)] if is_holder else []
