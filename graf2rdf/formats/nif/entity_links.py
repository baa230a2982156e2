"""The features that link a mention to an entity or its class, as ITS 2.0 names them."""

import re
from collections.abc import Iterator

from graf2rdf.formats.exporting import Exporting
from graf2rdf.model.features import text_values
from graf2rdf.model.graph import Annotation, Layer
from graf2rdf.model.metadata import is_iri
from graf2rdf.support.memo import Memo

#: ITS's own name comes first. The others have other uses too, so they count only with a web address.
_NAMES = {
    "itsrdf:taIdentRef": "taidentref identifier identity entity entityid kbid sameas wikidata dbpedia wikipedia",
    "itsrdf:taClassRef": "taclassref class type entitytype category",
}
_PROPERTIES = {
    name: (predicate, at == 0)
    for predicate, names in _NAMES.items()
    for at, name in enumerate(names.split())
}
#: Case, a prefix, and the marks between words do not count.
_PROPERTY_OF: Memo[str, tuple[str, bool] | None] = Memo(
    lambda feature: _PROPERTIES.get(re.sub(r".*[:#/]|[_-]", "", feature).lower())
)


def entity_links(job: Exporting, layer: Layer, annotation: Annotation) -> Iterator[str]:
    values = text_values(annotation) if annotation.extra else annotation.features.items()
    for feature, value in values:
        if (found := _PROPERTY_OF[feature]) is None:
            continue
        (predicate, is_sure), iri = found, value.strip()
        if is_iri(iri) and (is_sure or iri.startswith(("http://", "https://"))):
            yield job.context.notation.pair(predicate, f"<{iri}>")
        elif is_sure:
            message = f"its {feature} {value!r} is no absolute IRI"
            job.log.about("left-out-link", message, layer, annotation)
