"""Keeps the `@links` graphs of a store free of repeats and of what is stale.

Two corpora may use one tag, and the union of graphs counts a triple once for each graph that has
it. So each triple stands only in the first `@links` graph that has it.
"""

from collections.abc import Collection, Mapping

from graf2rdf.rdf.terms import DERIVED_CLASSES, GRAF, LINKS, RDF, expanded
from graf2rdf.store.contents import STAGING, Row, Select, triples_in

#: graph -> its triples
Links = Mapping[str, set[Row]]


def links_in(select: Select, graphs: Collection[str]) -> Links:
    return {graph: triples_in(select, graph) for graph in graphs}


def without_repeats(links: Links) -> Links:
    seen, found = set[Row](), {}
    for graph in sorted(links):
        found[graph] = links[graph] - seen
        seen |= links[graph]
    return found


def renewed(
    select: Select, held: Links, loaded: Collection[str], graph: str, fresh: set[Row]
) -> Links:
    """The graphs that must change, now that `loaded` are in the store and `fresh` says what they use.

    What was said of a tag or a feature stays only while some other document uses it.
    """
    triples = {triple for of_graph in held.values() for triple in of_graph}
    classes = set(map(expanded, DERIVED_CLASSES))
    stale = {s for s, p, o in triples if p.value == RDF + "type" and o.value in classes}

    def is_other(user: str) -> bool:
        return user not in loaded and not user.endswith(STAGING)

    if stale:
        uses = select("?g ?tag", f"GRAPH ?g {{ ?a <{GRAF}tag> ?tag }}")
        stale -= {tag for user, tag in uses if is_other(user.value)}
    features = {s: o for s, p, o in triples if p.value == GRAF + "feature"}
    users = {f: select("?g", f"GRAPH ?g {{ ?a {f} ?v }}") for f in set(features.values())}
    for use, feature in features.items():
        base = use.value.partition(LINKS)[0]
        if any(is_other(g.value) and g.value.startswith(base) for (g,) in users[feature]):
            stale.discard(use)
    kept = {name: {t for t in of_graph if t[0] not in stale} for name, of_graph in held.items()}
    now = without_repeats(kept | {graph: kept.get(graph, set()) | fresh})
    return {name: triples for name, triples in now.items() if triples != held.get(name, set())}
