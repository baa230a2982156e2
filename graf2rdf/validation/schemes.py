"""Turns an annotation scheme's feature structure declarations (`fsDecl`) into SHACL shapes."""

import re
from collections.abc import Iterator
from pathlib import Path

from graf2rdf.model.document import Resource
from graf2rdf.model.element import HREF
from graf2rdf.rdf.iris import encoded
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.terms import FEATURE, GRAF, XSD
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.files.xml import XmlElement, parse_xml, read_xml, split_tag

#: The structures of a type are found by a query, which needs some node to start from.
SCHEME_FOCUS = "urn:graf2rdf:scheme"
_TRUE, _FALSE = ("true", "1"), ("false", "0")
_NUMBER = r"^ *[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)? *$"


def named_schemes(resource: Resource, root: Path | None, base: str, log: Log) -> Iterator[str]:
    """The shapes, in Turtle, for each `a.schema` of type `fsDecl` that lies inside the corpus."""
    for declaration in resource.declarations.all("annotationDecl"):
        for schema in declaration.named("a.schema"):
            if (schema.get("type") or "").lower() != "fsdecl":
                continue
            location = schema.get(HREF) or ""
            path = root and RootFolder(root, Log()).locate(
                resource.path or "", location.partition("#")[0]
            )
            space = declaration.get("as.id")
            space_iri = space and f"{base}{resource.address}#{encoded(space)}"
            if root and path and (turtle := scheme_shapes(root / path, path, space_iri, log)):
                yield turtle
            else:
                log.add(
                    "schema-not-read",
                    f"no feature declaration was found at {location!r}",
                    resource.path,
                    schema.line,
                )


def scheme_shapes(file: Path, shown: object, space: str | None, log: Log) -> str:
    """A declaration of type T holds for annotations with the label T, and structures of type T."""
    root = parse_xml(read_xml(file, shown), shown)
    declared = {d.get("type", ""): d for d in root.iter("{*}fsDecl")}
    for unchecked in root.iter("{*}fsConstraints", "{*}fsdLink"):
        log.add(
            "schema-not-read",
            f"<{split_tag(unchecked.tag)[1]}> is not evaluated",
            str(shown),
            unchecked.sourceline,
        )
    shapes = []
    for type_ in declared:
        instances = _instances(type_, space)
        for feature in _features(type_, declared):
            name = feature.get("name", "")
            has = f"<{FEATURE}{encoded(name)}>"
            if feature.get("optional") in _FALSE and feature.find("{*}vDefault") is None:
                message = f"In this scheme, {type_} must have the feature {name}."
                shapes.append(
                    _shape(
                        "scheme-required",
                        message,
                        f"{instances} FILTER NOT EXISTS {{ ?value {has} [] }}",
                    )
                )
            for range_ in feature.findall("{*}vRange/*"):
                message = (
                    f"In this scheme, the feature {name} of {type_} must be {_described(range_)}."
                )
                shapes.append(
                    _shape("scheme-range", message, f"{instances} {_outside(has, range_)}")
                )
    return "".join(shapes)


def _features(type_: str, declared: dict[str, XmlElement]) -> list[XmlElement]:
    """Its own, and those of its base types."""
    types = [type_]
    for known in types:
        types += [
            b
            for b in declared[known].get("baseTypes", "").split()
            if b in declared and b not in types
        ]
    return [feature for known in types for feature in declared[known].findall("{*}fDecl")]


def _shape(rule: str, message: str, pattern: str) -> str:
    sh = "http://www.w3.org/ns/shacl#"
    query = f"PREFIX graf: <{GRAF}> SELECT DISTINCT $this ?value WHERE {{ {pattern} }}"
    message = message.replace("{", "(").replace("}", ")")  # braces would mark a variable
    return f"""[] a <{sh}NodeShape> ; <{sh}targetNode> <{SCHEME_FOCUS}> ; <{sh}name> "{rule}" ;
        <http://purl.org/dc/terms/source> "table 4, <a.schema>" ; <{sh}message> {literal(message)} ;
        <{sh}sparql> [ <{sh}select> {literal(query)} ] .\n"""


def _instances(type_: str, space: str | None) -> str:
    """Binds ?value. An annotation holds the features of its first structure."""
    name = literal(type_)
    in_space = f"FILTER (!BOUND(?space) || ?space = <{space}>)" if space else ""
    return f"""{{ ?value graf:label {name} ; a graf:Annotation OPTIONAL {{ ?value graf:space ?space }} {in_space} }}
        UNION {{ ?fs graf:type {name} ; a graf:FeatureStructure .
            OPTIONAL {{ ?holder graf:part ?fs ; a graf:Annotation . ?fs graf:index 0 }}
            BIND (COALESCE(?holder, ?fs) AS ?value) }}"""


def _outside(has: str, range_: XmlElement) -> str:
    """A collection or alternation is in the range if each of its members is."""
    return f"""?value {has}/graf:part* ?v .
        OPTIONAL {{ ?v a ?class }} OPTIONAL {{ ?v graf:value|graf:content|graf:type ?held }}
        BIND (IF(isLiteral(?v), STR(?v), STR(COALESCE(?held, ""))) AS ?text)
        BIND (COALESCE(?class, graf:String) AS ?kind)
        FILTER (?kind IN (graf:String, graf:Symbol, graf:Binary, graf:Numeric, graf:FeatureStructure))
        FILTER (!{_test(range_)})"""


def _test(range_: XmlElement) -> str:
    """A SPARQL expression over the ?text and ?kind of one value."""
    value, inner = range_.get("value"), [_test(child) for child in range_]
    match split_tag(range_.tag)[1]:
        case "vAlt" | "vColl" | "vMerge" | "vLabel" if inner:
            return f"({' || '.join(inner)})"
        case "vNot" if inner:
            return f"(!{inner[0]})"
        case "symbol" if value is not None:
            return f"(?text = {literal(value)})"
        case "string":
            return (
                f"(?text = {literal(range_.text)})"
                if range_.text
                else "(?kind != graf:FeatureStructure)"
            )
        case "binary":
            allowed = _TRUE + _FALSE if value is None else _TRUE if value in _TRUE else _FALSE
            return f"(?text IN ({', '.join(map(literal, allowed))}))"
        case "numeric":
            number = f"<{XSD}double>(?text)"
            bounds = {">=": value, "<=": range_.get("max", value)}
            tests = [
                f"{number} {op} {float(b):.17e}"
                for op, b in bounds.items()
                if b and re.match(_NUMBER, b)
            ]
            return f"IF(REGEX(?text, {literal(_NUMBER)}), {' && '.join(tests) or 'true'}, false)"
        case "fs":
            typed = (
                f' && ?text IN ("", {literal(range_.get("type", ""))})'
                if range_.get("type")
                else ""
            )
            return f"(?kind = graf:FeatureStructure{typed})"
    return "(true)"


def _described(range_: XmlElement) -> str:
    name, value, inner = (
        split_tag(range_.tag)[1],
        range_.get("value"),
        [_described(c) for c in range_],
    )
    if name == "fs":
        return f"a structure of type {range_.get('type')}" if range_.get("type") else "a structure"
    if inner:
        return f"not {inner[0]}" if name == "vNot" else " or ".join(inner)
    if range_.get("max") is not None:
        return f"from {value} to {range_.get('max')}"
    return repr(value or range_.text) if value or range_.text else f"a {name} value"
