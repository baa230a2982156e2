"""Findings as text for people, as JSON, or as a standard `sh:ValidationReport`."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from itertools import islice
from urllib.parse import unquote

from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.support.printable import printable
from graf2rdf.validation.findings import Finding
from graf2rdf.validation.places import Place

_CASES_SHOWN = 5
_CAUSES_SHOWN = 20
_MESSAGES_SHOWN = 10
_DATATYPE = r"\^\^<[^>]*>$"


def _text(findings: Sequence[Finding]) -> Iterator[str]:
    by_rule: dict[tuple[bool, str, str], dict[str, list[Finding]]] = {}
    for f in findings:
        by_rule.setdefault((f.severity != "violation", f.rule, f.severity), {}).setdefault(
            f.message, []
        ).append(f)
    for (_, rule, severity), by_message in sorted(by_rule.items()):
        yield f"{severity} {printable(rule)}: {sum(map(len, by_message.values())):,}\n"
        for message, cases in islice(by_message.items(), _MESSAGES_SHOWN):
            yield f"  {printable(message)}{f' ({printable(cases[0].clause)})' if cases[0].clause else ''}\n"
            yield from (f"    {printable(line)}\n" for line in _cases(cases) if line)
        if len(by_message) > _MESSAGES_SHOWN:
            yield f"  ... and {len(by_message) - _MESSAGES_SHOWN:,} other messages\n"
        yield "\n"


def _cases(cases: list[Finding]) -> Iterator[str]:
    """A value that is at fault in many places is one cause, and is told once."""
    by_value: dict[str | None, list[Finding]] = {}
    for case in cases:
        by_value.setdefault(case.value, []).append(case)
    causes = [same for value, same in by_value.items() if value and len(same) > _CASES_SHOWN]
    causes.sort(key=len, reverse=True)
    for same in causes[:_CAUSES_SHOWN]:
        cause = same[0].cause or _value(same[0])
        yield f"{cause}: {len(same):,} times, first at {_place(same[0])}"
    told = {same[0].value for same in causes[:_CAUSES_SHOWN]}
    others = [case for case in cases if case.value not in told]
    # Different values come first: one fault is often repeated.
    shown = sorted(others, key=lambda case: by_value[case.value][0] is not case)[:_CASES_SHOWN]
    yield from map(_case, shown)
    if len(others) > len(shown):
        yield f"... and {len(others) - len(shown):,} more"


def _place(finding: Finding) -> str:
    return str(Place(finding.file, finding.line, finding.id))


def _value(finding: Finding) -> str:
    value = finding.value or ""
    if value.startswith("<"):
        return f"{unquote(value[1:-1].partition('#')[2]) or last_step(value[1:-1]):.100}"
    return f"{re.sub(_DATATYPE, '', value):.100}"


def _case(finding: Finding) -> str:
    value = _value(finding)
    if value.startswith("@"):  # a position tells the reader nothing
        value = finding.cause or ""
    parts = (_place(finding), "" if value == finding.id else value)
    return ": ".join(filter(None, parts))


def _json(findings: Sequence[Finding]) -> Iterator[str]:
    conforms = not any(finding.severity == "violation" for finding in findings)
    yield f'{{"conforms": {json.dumps(conforms)}, "findings": ['
    for at, finding in enumerate(findings):
        yield f"{',' if at else ''}\n  {json.dumps(asdict(finding))}"
    yield "\n]}\n"


def _turtle(findings: Sequence[Finding]) -> Iterator[str]:
    """By the SHACL standard, any result at all makes `sh:conforms` false."""
    yield "@prefix sh: <http://www.w3.org/ns/shacl#> .\n@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n\n"
    yield f"[] a sh:ValidationReport ;\n    sh:conforms {json.dumps(not findings)}"
    for f in findings:
        pairs = {
            "a": "sh:ValidationResult",
            "sh:resultSeverity": f"sh:{f.severity.title()}",
            "sh:focusNode": f.focus,
            "sh:resultPath": f.path and f"<{f.path}>",
            "sh:value": f.value,
            "sh:sourceShape": f"<{f.shape}>",
            "sh:sourceConstraintComponent": f"<{f.component}>",
            "sh:resultMessage": literal(f.message),
            "rdfs:label": literal(f.rule),
            "rdfs:comment": literal(_case(f)),
        }
        yield (
            " ;\n    sh:result [\n"
            + "".join(f"        {p} {o} ;\n" for p, o in pairs.items() if o)
            + "    ]"
        )
    yield " .\n"


REPORTS: dict[str, Callable[[Sequence[Finding]], Iterator[str]]] = {
    "text": _text,
    "json": _json,
    "turtle": _turtle,
}
