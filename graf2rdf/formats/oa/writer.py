"""W3C Web Annotations: one for each annotation on a node."""

import posixpath
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from urllib.parse import quote

from graf2rdf.formats.exporting import Exporting
from graf2rdf.model.anchors import (
    NUMBER,
    AnchorKind,
    anchor_values,
    primary_kind,
    time_of,
    type_of,
    words_in,
)
from graf2rdf.model.graph import Node, Region
from graf2rdf.model.metadata import is_iri
from graf2rdf.model.spans import Span, nodes_below
from graf2rdf.rdf.syntax.notation import Block

TIME_UNITS = {"s": 1, "ms": 1000}
_QUOTED_CONTEXT = 32
_MEDIA_FRAGMENTS = "<http://www.w3.org/TR/media-frags/>"
_POINT = re.compile(rf"({NUMBER.pattern}),({NUMBER.pattern})")

#: The pairs of each selector of one target.
Selectors = list[list[str]]


def annotation_blocks(job: Exporting) -> Iterator[Block]:
    notation, selecting = job.context.notation, _Selecting(job, job.options["time_unit"])
    targets: dict[Node, list[str]] = {}
    for layer, annotation, node in job.on_nodes():
        if node not in targets:
            targets[node] = []
            for number, (source, selectors) in enumerate(selecting.targets(node)):
                targets[node].append(target := f"{job.subject(node)[:-1]}/target{number}>")
                names = [f"{target[:-1]}/{at}>" for at in range(len(selectors))]
                about = [
                    notation.is_a("oa:SpecificResource"),
                    notation.pair("oa:hasSource", source),
                ]
                yield target, about + [notation.pair("oa:hasSelector", name) for name in names]
                yield from zip(names, selectors, strict=True)
        if not targets[node]:
            job.left_out("left-out-placeless", layer, annotation)
            continue
        if len(targets[node]) > 1:
            job.log.about(
                "discontinuous", f"it has {len(targets[node])} targets", layer, annotation
            )
        body = f"{job.subject(annotation)[:-1]}/body>"
        yield (
            job.subject(annotation),
            [
                notation.is_a("oa:Annotation"),
                notation.pair("oa:motivatedBy", notation.terms["oa:tagging"]),
                notation.pair("dcterms:isPartOf", notation.at(layer.address)),
                *(notation.pair("oa:hasTarget", target) for target in targets[node]),
                notation.pair("oa:hasBody", body),
                *(
                    notation.pair("oa:hasBody", f"<{tag.iri}>")
                    for tag in job.tags(layer, annotation)
                ),
            ],
        )
        yield (
            body,
            [
                notation.is_a("oa:TextualBody"),
                notation.string("rdf:value", annotation.label or ""),
                *job.features(layer, annotation),
            ],
        )


class _Selecting:
    def __init__(self, job: Exporting, time_unit: str | None) -> None:
        self._job, self._time_unit = job, time_unit
        self._notation, self._document, self._types = (
            job.context.notation,
            job.context.document,
            job.context.anchor_types,
        )

    def targets(self, node: Node) -> Iterator[tuple[str, Selectors]]:
        for span in self._job.stretches(node):
            yield self._notation.at(quote(self._document.texts[0].path)), self._of_text(span)
        # A node with regions of its own is not also all that lies below it.
        holders = [node] if node.regions else nodes_below(node, self._job.context.parts)
        for region in dict.fromkeys(r for holder in holders for r in holder.regions):
            if (
                isinstance(region, Region)
                and region.start is None
                and (selector := self._of_other(region))
            ):
                yield self._source(self._types.kind_of(region)), [selector]

    def _source(self, kind: AnchorKind) -> str:
        document = self._document
        entries = document.declared("primaryData")
        fitting = [entry for entry in entries if primary_kind(entry, document.declarations) is kind]
        location = next((entry.get("loc") for entry in fitting or entries), None)
        if location is None or is_iri(location):
            return f"<{location}>" if location else self._notation.at(document.address)
        path = posixpath.join(posixpath.dirname(document.path or ""), location.replace("\\", "/"))
        return self._notation.at(quote(posixpath.normpath(f"/{path}").lstrip("/")))

    def _of_text(self, span: Span) -> Selectors:
        notation, text, (start, end) = self._notation, self._document.text or "", span
        quoted = {
            "oa:exact": text[start:end],
            "oa:prefix": text[max(0, start - _QUOTED_CONTEXT) : start],
            "oa:suffix": text[end : end + _QUOTED_CONTEXT],
        }
        return [
            [
                notation.is_a("oa:TextPositionSelector"),
                self._job.offset("oa:start", start),
                self._job.offset("oa:end", end),
            ],
            [
                notation.is_a("oa:TextQuoteSelector"),
                *(notation.string(p, value) for p, value in quoted.items() if value),
            ],
        ]

    def _of_other(self, region: Region) -> list[str] | None:
        values, kind = anchor_values(region), self._types.kind_of(region)
        if kind is AnchorKind.XPATH and len(values) == 1:
            return self._selector("oa:XPathSelector", values[0])
        if (
            kind is AnchorKind.TIME
            and len(values) in (1, 2)
            and all(times := [time_of(v) for v in values])
        ):
            scales = [1 if ":" in value else self._per_second(region) for value in values]
            seconds = [
                Decimal(time or 0) / scale for time, scale in zip(times, scales, strict=True)
            ]
            if seconds == sorted(seconds):  # an instant is written as a start alone
                return self._fragment(
                    "t=" + ",".join(f"{s.normalize():f}" for s in dict.fromkeys(seconds))
                )
        if kind is AnchorKind.POINT and len(values) > 1 and all(map(_POINT.fullmatch, values)):
            return self._of_points(values)
        return None

    def _of_points(self, values: list[str]) -> list[str]:
        points = [tuple(map(Decimal, value.split(","))) for value in values]
        xs, ys = (sorted({point[axis] for point in points}) for axis in (0, 1))
        is_box = len(points) == 2 or (
            len(set(points)) == len(points) == 4 and len(xs) == len(ys) == 2
        )
        box = xs[0], ys[0], xs[-1] - xs[0], ys[-1] - ys[0]
        if is_box and all(number == int(number) for number in box):
            return self._fragment("xywh=" + ",".join(str(int(number)) for number in box))
        shape = (
            '<rect x="{}" y="{}" width="{}" height="{}"/>'.format(*box)
            if is_box
            else f'<polygon points="{" ".join(values)}"/>'
        )
        return self._selector(
            "oa:SvgSelector", f'<svg xmlns="http://www.w3.org/2000/svg">{shape}</svg>'
        )

    def _selector(self, type_: str, value: str) -> list[str]:
        return [self._notation.is_a(type_), self._notation.string("rdf:value", value)]

    def _fragment(self, value: str) -> list[str]:
        return [
            *self._selector("oa:FragmentSelector", value),
            self._notation.pair("dcterms:conformsTo", _MEDIA_FRAGMENTS),
        ]

    def _per_second(self, region: Region) -> int:
        words = words_in(self._types.name(type_of(region)))
        if words & {"milli", "millisecond", "ms", "msec"}:
            return TIME_UNITS["ms"]
        if words & {"second", "sec"}:
            return TIME_UNITS["s"]
        return TIME_UNITS[self._time_unit or self._assumed_unit]

    @cached_property
    def _assumed_unit(self) -> str:
        regions = (
            r
            for layer in self._document.layers
            for r in layer.of(Region)
            if self._types.kind_of(r) is AnchorKind.TIME
        )
        is_whole = all(value.isdigit() for region in regions for value in anchor_values(region))
        assumed = (
            "milliseconds, as all are whole numbers"
            if is_whole
            else "seconds, as some have a fraction"
        )
        self._job.log.add(
            "time-unit-assumed", f"its times are taken to be {assumed}", self._document.path
        )
        return "ms" if is_whole else "s"
