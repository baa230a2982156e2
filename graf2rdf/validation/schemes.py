"""Turns an annotation scheme's feature structure declarations (`fsDecl`) into SHACL shapes."""

from collections.abc import Collection, Iterator
from itertools import count
from pathlib import Path

from graf2rdf.model.document import Resource
from graf2rdf.model.element import HREF
from graf2rdf.rdf.iris import encoded
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.terms import FEATURE, GRAF
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.xml import XmlElement
from graf2rdf.validation.scheme_files import Declaration, SchemeFiles
from graf2rdf.validation.shapes import SH
from graf2rdf.validation.value_tests import FALSE, Value, described, each_value, is_in, name_of

#: The structures of a type are found by a query, which needs some node to start from.
SCHEME_FOCUS = "urn:graf2rdf:scheme"
RULES = (
    "scheme-required",
    "scheme-range",
    "scheme-undeclared",
    "scheme-default",
    "scheme-constraint",
)
_YES, _NO = "(1 = 1)", "(1 = 0)"


def named_schemes(
    resource: Resource, root: Path | None, base: str, log: Log, given: Collection[str]
) -> Iterator[str]:
    """The shapes, in Turtle, for each `a.schema` of type `fsDecl` that lies under `root`.

    `given` are the names of the files that the user has supplied.
    """
    files = root and SchemeFiles(root, log)
    for declaration in resource.declarations.all("annotationDecl"):
        for schema in declaration.named("a.schema"):
            if (schema.get("type") or "").lower() != "fsdecl":
                continue
            location, space = schema.get(HREF) or "", declaration.get("as.id")
            if types := files.at(resource.path or "", location) if files else {}:
                yield _shapes(types, space and f"{base}{resource.address}#{encoded(space)}")
            elif location.partition("#")[0].rpartition("/")[2] not in given:
                message = f"no feature declaration was found at {location!r}"
                log.add("schema-not-read", message, resource.path, schema.line)


def scheme_shapes(file: Path, log: Log) -> str:
    """For a file that the user names. Its links are followed inside its folder."""
    file = file.resolve()
    return _shapes(SchemeFiles(file.parent, log).at(file.name, ""), None)


def _shapes(types: dict[str, Declaration], space: str | None) -> str:
    """A declaration of type T holds for annotations with the label T, and structures of type T."""
    return "".join(
        _shape(rule, message, f"{_instances(type_, space)} {pattern}")
        for type_, declaration in types.items()
        for rule, message, pattern in _Type(type_, declaration).rules()
    )


def _shape(rule: str, message: str, pattern: str) -> str:
    # Braces would mark a variable, as they do where a feature is named.
    message = message.replace("{", "(").replace("}", ")")
    name = " ?name" * (rule == "scheme-undeclared")
    said = f"<{SH}message> " + literal(f"In this scheme, {message}{name and ' {?name}'}.")
    query = f"PREFIX graf: <{GRAF}> SELECT DISTINCT $this ?value{name} WHERE {{ {pattern} }}"
    return f"""[] a <{SH}NodeShape> ; <{SH}targetNode> <{SCHEME_FOCUS}> ; <{SH}name> "{rule}" ;
        <http://purl.org/dc/terms/source> "table 4, <a.schema>" ;
        <{SH}sparql> [ {said} ; <{SH}select> {literal(query)} ] .\n"""


def _instances(type_: str, space: str | None) -> str:
    """Binds ?value. An annotation holds the features of its first structure."""
    name = literal(type_)
    in_space = f"FILTER (!BOUND(?space) || ?space = <{space}>)" if space else ""
    return f"""{{ ?value graf:label {name} ; a graf:Annotation OPTIONAL {{ ?value graf:space ?space }} {in_space} }}
        UNION {{ ?fs graf:type {name} ; a graf:FeatureStructure .
            OPTIONAL {{ ?holder graf:part ?fs ; a graf:Annotation . ?fs graf:index 0 }}
            BIND (COALESCE(?holder, ?fs) AS ?value) }}"""


def _has(feature: XmlElement) -> str:
    return f"<{FEATURE}{encoded(feature.get('name', ''))}>"


def _in_words(condition: XmlElement) -> str:
    features = [condition] if name_of(condition) == "f" else condition
    return " and ".join(map(described, features)) or "anything holds"


class _Type:
    """The rules of one type. Each is a pattern that finds the ?value that breaks it."""

    def __init__(self, name: str, declaration: Declaration) -> None:
        self._name, self._declaration = name, declaration
        self._features = declaration.all("{*}fDecl")
        self._variables = (f"?v{number}x" for number in count())

    def rules(self) -> Iterator[tuple[str, str, str]]:
        for feature in self._features:
            yield from self._of_feature(feature)
        if self._declaration.is_complete:
            yield self._undeclared()
        for constraint in self._declaration.all("{*}fsConstraints/*"):
            sides = [side for side in constraint if name_of(side) in ("fs", "f")]
            both_ways = name_of(constraint) == "bicond"
            for given, then in [sides, sides[::-1]][: 1 + both_ways] if len(sides) == 2 else ():
                yield (
                    "scheme-constraint",
                    f"if {_in_words(given)} in {self._name}, then {_in_words(then)}",
                    f"FILTER ({self._holds(given, '?value')} && !{self._holds(then, '?value')})",
                )

    def _of_feature(self, feature: XmlElement) -> Iterator[tuple[str, str, str]]:
        name, has, defaults = feature.get("name", ""), _has(feature), self._defaults(feature)
        no_default = f"FILTER (!({' || '.join(when for when, _ in defaults) or _NO}))"
        if feature.get("optional") in FALSE:
            yield (
                "scheme-required",
                f"{self._name} must have the feature {name}",
                f"FILTER NOT EXISTS {{ ?value {has} [] }} {no_default}",
            )
        yield (
            "scheme-default",
            f"the feature {name} of {self._name} has no default here",
            f"?value {has}/a graf:DefaultValue {no_default}",
        )
        for range_ in feature.findall("{*}vRange/*"):
            must = f"the feature {name} of {self._name} must be {described(range_)}"
            pattern, value = each_value("?value", has, next(self._variables))
            yield "scheme-range", must, f"{pattern} FILTER (!{is_in(range_, value)})"
            if defaults:
                fits = self._by_default(feature, range_)
                yield (
                    "scheme-default",
                    f"{must}, and its default is not",
                    f"FILTER ({self._is_unstated(feature)} && !{fits}"
                    f" && ({' || '.join(when for when, _ in defaults)}))",
                )

    def _undeclared(self) -> tuple[str, str, str]:
        declared = ", ".join(map(_has, self._features))
        # An annotation may be of one type by its label, and of another by its structure.
        return (
            "scheme-undeclared",
            f"{self._name} does not have the feature",
            f"""?value ?has [] FILTER (STRSTARTS(STR(?has), "{FEATURE}"))
            {declared and f"FILTER (?has NOT IN ({declared}))"}
            FILTER NOT EXISTS {{ ?value a graf:Annotation ; graf:part ?own .
                ?own graf:index 0 ; graf:type ?type FILTER (?type != {literal(self._name)}) }}
            BIND (STRAFTER(STR(?has), "#") AS ?name)""",
        )

    def _defaults(self, feature: XmlElement) -> list[tuple[str, XmlElement]]:
        """Each default value, and the test of when it applies. The first that applies counts."""
        found = []
        for default in feature.findall("{*}vDefault/*"):
            if name_of(default) != "if":
                found.append((_YES, default))
            elif len(default) > 1:
                found.append((self._holds(default[0], "?value", with_defaults=False), default[-1]))
        return found

    def _by_default(self, feature: XmlElement, wanted: XmlElement) -> str:
        """Whether the default that applies is in `wanted`."""
        test = _NO
        for when, default in reversed(self._defaults(feature)):
            members = [leaf for leaf in default.iter() if not len(leaf)]
            members = [default] if name_of(default) == "fs" else members
            fits = " && ".join(is_in(wanted, Value.declared(member)) for member in members)
            test = f"(({when} && {fits}) || (!{when} && {test}))"
        return test

    def _is_unstated(self, feature: XmlElement) -> str:
        has = _has(feature)
        return (
            f"(NOT EXISTS {{ ?value {has} [] }} || EXISTS {{ ?value {has}/a graf:DefaultValue }})"
        )

    def _holds(self, condition: XmlElement, holder: str, *, with_defaults: bool = True) -> str:
        """Whether the holder has all the values of an `fs`, or that of an `f`."""
        if name_of(condition) == "fs":
            each = (self._holds(f, holder, with_defaults=with_defaults) for f in condition)
            return f"({' && '.join(each) or _YES})"
        has, v = _has(condition), next(self._variables)
        wanted = next(iter(condition), None)
        if wanted is None and (text := condition.get("value") or condition.text):
            wanted = condition.makeelement("symbol", {"value": text})
        if wanted is None:
            return f"(EXISTS {{ {holder} {has} [] }})"
        if name_of(wanted) == "fs" and len(wanted):
            inner = self._holds(wanted, v, with_defaults=False)
            return f"(EXISTS {{ {holder} {has} {v} FILTER {inner} }})"
        pattern, value = each_value(holder, has, v)
        tests = [f"EXISTS {{ {pattern} FILTER ({is_in(wanted, value)}) }}"]
        for feature in self._features if with_defaults else ():
            if _has(feature) == has:
                tests.append(
                    f"({self._is_unstated(feature)} && {self._by_default(feature, wanted)})"
                )
        return f"({' || '.join(tests)})"
