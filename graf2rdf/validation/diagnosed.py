"""Turns what reading and writing warn of into findings, so that `validate` misses none of it."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from graf2rdf.support.diagnostics import Diagnostic, Log
from graf2rdf.validation.findings import OWN_SHAPES, Finding
from graf2rdf.validation.places import place_by_name

#: code -> the rules that state the same defect. Their finding says more, so it alone is given.
SAID_BY_RULES = {
    "absent-file": "listed-file primary-data",
    "bad-region": "region-anchors region-order region-in-text",
    "dangling-reference": "edge-ends link-targets annotation-target region-anchors root-is-node "
    "pml-reference",
    "wrong-reference": "edge-ends link-targets annotation-target region-anchors",
    "missing-attribute": "required-attribute edge-ends link-targets annotation-label "
    "annotation-target feature-name region-anchors misplaced-element",
    "unwritable-reference": "edge-ends link-targets annotation-target region-anchors",
    "repeated-id": "unique-id",
    "odd-date": "iso-date",
    "odd-link": "link-address",
    "group-not-understood": "attribute-value required-attribute",
}
#: These are about the job, or come again from the check of a format's own rules.
_NO_DEFECTS = {
    "against-schema",
    "derived-dropped",
    "doctype-dropped",
    "shard-differs",
    "slow-engine",
}
#: code -> its clause. These are violations, as errors are. Any other warning is a doubt.
_VIOLATIONS = {
    "bad-region": "3.3.4",
    "undecodable-text": "3.3.2",
    "derived-edited": None,
    "unwritable-reference": None,
    "unwritable-statements": None,
}
_SUBJECT = re.compile(r"(<[^ <>]+>) has ")


class FullLog(Log):
    """Keeps every case, since each may become a finding."""

    def _has_room(self, code: str) -> bool:
        return True


def findings_in(
    log: Log, found: Collection[Finding], focus: str, base: str, *, has_lines: bool
) -> Iterator[Finding]:
    """Those that `found` lacks. `focus` stands for what the log is about."""
    said = {(f.rule, id) for f in found for id in (f.id, None)}
    # In RDF, the name of a subject does not always tell its id.
    said_of_any = {f.rule for f in found if f.id is None and not has_lines}
    at_fault = {
        term for f in found if f.severity == "violation" for term in (f.focus, f.value) if term
    }
    kept = Counter(case.code for case in log.cases)
    for case in log.cases:
        if case.severity == "note" or case.code in _NO_DEFECTS:
            continue
        rules = SAID_BY_RULES.get(case.code, "").split()
        if any((rule, case.id) in said or rule in said_of_any for rule in rules):
            continue
        subject = _SUBJECT.match(case.message)
        if subject and subject[1] in at_fault and case.code in _VIOLATIONS:
            continue
        # A log that was merged in has only counted its later cases.
        in_all = log.counts[case.code]
        more = f" It is one of {in_all:,}." if in_all > kept[case.code] > 1 else ""
        line = (case.line or 1) if has_lines else None
        if subject and case.id is None and not has_lines:
            place = place_by_name(subject[1].strip("<>"), base)
            case = replace(case, file=case.file or place.file, id=place.id)
        yield _finding(replace(case, line=line), more, subject[1] if subject else focus)


def _finding(case: Diagnostic, more: str, focus: str) -> Finding:
    is_violation = case.severity == "error" or case.code in _VIOLATIONS
    return Finding(
        rule=case.code,
        severity="violation" if is_violation else "warning",
        message=f"{case.message[:1].upper()}{case.message[1:].rstrip('.')}.{more}",
        clause=_VIOLATIONS.get(case.code),
        file=case.file,
        line=case.line,
        id=case.id,
        focus=focus,
        value=None,
        shape=OWN_SHAPES + case.code,
        component=f"{OWN_SHAPES}DiagnosticConstraintComponent",
        path=None,
    )
