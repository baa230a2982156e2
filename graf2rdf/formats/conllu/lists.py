"""FEATS and MISC, as features and back.

Each item is a feature. The values of a repeated name are joined by `|`, and an item with no `=` has
an empty value. Features have no order, so any but the alphabetical one is recorded.
"""

from collections.abc import Mapping
from functools import lru_cache

from graf2rdf.formats.conllu.names import COLUMN, COLUMNS, FEATS, MISC, NO_VALUE
from graf2rdf.formats.line_files import WRITTEN

_COLUMN_FEATURES = {column.lower() for column in COLUMNS}
_PREFIXES = (FEATS, MISC, COLUMN, WRITTEN)


def _is_morphological(feature: str) -> bool:
    return bool(feature) and feature not in _COLUMN_FEATURES and not feature.startswith(_PREFIXES)


def _order_feature(prefix: str) -> str:
    return WRITTEN + prefix.rstrip(".")


def _sorted(names: Mapping[str, str]) -> list[str]:
    return sorted(names, key=lambda name: (name.lower(), name))


@lru_cache(maxsize=4096)
def features_of(column: str, prefix: str) -> Mapping[str, str]:
    if column == NO_VALUE:
        return {}
    values: dict[str, str] = {}
    order = []
    for item in column.split("|"):
        name, sign, value = item.partition("=")
        values[name] = f"{values[name]}|{value}" if name in values else value
        order.append(name if value else name + sign)
    features = {
        name if prefix == FEATS and _is_morphological(name) else prefix + name: value
        for name, value in values.items()
    }
    if order != _sorted(values):
        features[_order_feature(prefix)] = "|".join(order)
    return features


def column_of(features: Mapping[str, str], prefix: str) -> str:
    values = {
        name.removeprefix(prefix): value
        for name, value in features.items()
        if name.startswith(prefix) or (prefix == FEATS and _is_morphological(name))
    }
    waiting = {name: values[name].split("|")[::-1] for name in _sorted(values)}
    order = features.get(_order_feature(prefix))
    items = []
    for entry in () if order is None else order.split("|"):
        if waiting.get(name := entry.removesuffix("=")):
            value = waiting[name].pop()
            items.append(f"{name}={value}" if value else entry)
    items += [f"{n}={x}" if x else n for n, rest in waiting.items() for x in reversed(rest)]
    return "|".join(items) if items else NO_VALUE
