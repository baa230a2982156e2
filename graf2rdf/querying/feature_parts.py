"""Restates a feature that RDF/XML has no property for as a `graf:Feature` part, as `convert` does."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

from pyoxigraph import BlankNode, Literal, NamedNode

from graf2rdf.querying.rdf_xml import is_writable
from graf2rdf.rdf.terms import FEATURE, GRAF, RDF

Triple = tuple[Any, ...]
_IS_A = NamedNode(RDF + "type")
_PART, _NAME, _VALUE, _HOLDS, _FEATURE, _STRUCTURE = (
    NamedNode(GRAF + name) for name in "part name value holds Feature FeatureStructure".split()
)


def with_feature_parts(triples: Sequence[Triple]) -> tuple[list[Triple], int]:
    """Also gives the number of triples that were restated."""
    unwritable = [
        t for t in triples if t[1].value.startswith(FEATURE) and not is_writable(t[1].value)
    ]
    if not unwritable:
        return list(triples), 0
    given, dropped, added = set(triples), set(unwritable), list[Triple]()
    parts, structures = defaultdict(list), dict[Any, Any]()
    for subject, predicate, object in triples:
        if predicate == _PART:
            parts[subject].append(object)

    def structure_of(subject: Any) -> Any:
        if subject not in structures:
            known = (s for s in (subject, *parts[subject]) if (s, _IS_A, _STRUCTURE) in given)
            if (structure := next(known, None)) is None:
                structure = BlankNode()
                added.extend([(subject, _PART, structure), (structure, _IS_A, _STRUCTURE)])
            structures[subject] = structure
        return structures[subject]

    for subject, predicate, value in unwritable:
        name = Literal(unquote(predicate.value.removeprefix(FEATURE)))
        # A repeated name has parts already, which point at the triple in place of having its value.
        features = [
            part
            for holder in (subject, *parts[subject])
            for part in parts[holder]
            if {(part, _NAME, name), (part, _HOLDS, value)} <= given
        ]
        dropped |= {(feature, _HOLDS, value) for feature in features}
        if not features:
            structure, features = structure_of(subject), [new := BlankNode()]
            added += [(structure, _PART, new), (new, _IS_A, _FEATURE), (new, _NAME, name)]
        link = _VALUE if isinstance(value, Literal) else _PART
        added += [(feature, link, value) for feature in features if feature != value]
    return [triple for triple in triples if triple not in dropped] + added, len(unwritable)
