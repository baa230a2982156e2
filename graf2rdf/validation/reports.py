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

_CASES_SHOWN = 5
_MESSAGES_SHOWN = 10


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
            yield from (f"    {printable(_case(finding))}\n" for finding in _varied(cases))
            if len(cases) > _CASES_SHOWN:
                yield f"    ... and {len(cases) - _CASES_SHOWN:,} more\n"
        if len(by_message) > _MESSAGES_SHOWN:
            yield f"  ... and {len(by_message) - _MESSAGES_SHOWN:,} other messages\n"
        yield "\n"


def _varied(cases: list[Finding]) -> list[Finding]:
    """A few cases, with different values where there are such: one fault is often repeated."""
    by_value = {case.value: case for case in reversed(cases)}
    first = [case for case in cases if by_value[case.value] is case][:_CASES_SHOWN]
    return (first + [case for case in cases[: 2 * _CASES_SHOWN] if case not in first])[
        :_CASES_SHOWN
    ]


def _case(finding: Finding) -> str:
    place = ":".join(str(part) for part in (finding.file, finding.line) if part is not None)
    place += "" if finding.id is None else f" (id {finding.id})"
    if finding.value is None:
        return place
    value = (
        unquote(finding.value[1:-1].partition("#")[2]) or last_step(finding.value[1:-1])
        if finding.value[0] == "<"
        else re.sub(r"\^\^<[^>]*>$", "", finding.value)
    )
    return place if value == finding.id else f"{place}: {value:.100}"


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
