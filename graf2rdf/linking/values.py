"""The values of annotations that may be tags."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain

from graf2rdf.model.element import Element
from graf2rdf.model.features import all_features, text_values, value_of
from graf2rdf.model.graph import Annotation, Edge, Layer

#: These stand for a label where a feature's name is expected. Edges have their own, since a
#: layer of words and dependencies has tags as labels on its edges only.
LABEL, EDGE_LABEL = "@label", "@edge"

#: feature -> how often it has each value
Values = dict[str, Counter[str]]
#: Features with their values, and the annotations of one space that have just those.
Alike = tuple[list[tuple[str, str]], list[Annotation]]


def values_of(annotation: Annotation) -> list[tuple[str, str]]:
    """The label and every value. A feature inside a structure is called `@iset/number`."""
    label = EDGE_LABEL if type(annotation.target) is Edge else LABEL
    found = [] if annotation.label is None else [(label, annotation.label)]
    if annotation.extra is None:
        return [*found, *annotation.features.items()]
    found += text_values(annotation)
    for name, value in all_features(annotation):
        if not isinstance(value, str):
            found += _nested(f"@{name}", value)
    return found


def is_nested(feature: str) -> bool:
    return feature.startswith("@") and "/" in feature


def _nested(path: str, value: str | Element | None) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield path, value
    elif value is not None and value.name == "fs":
        for feature in value.named("f"):
            yield from _nested(f"{path}/{feature.get('name')}", value_of(feature))


def alike_in(layer: Layer) -> list[Alike]:
    """The readers give annotations with equal features one mapping, which saves looking at each."""
    groups: dict[object, list[Annotation]] = defaultdict(list)
    for a in layer.of(Annotation):
        groups[(a.label, a.space, type(a.target), id(a.features)) if a.extra is None else a].append(
            a
        )
    return [(values_of(members[0]), members) for members in groups.values()]


def counted(groups: list[Alike]) -> Values:
    pairs = Counter(chain.from_iterable([values * len(members) for values, members in groups]))
    found: Values = defaultdict(Counter)
    for (feature, value), count in pairs.items():
        found[feature][value] = count
    return dict(found)
