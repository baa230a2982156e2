"""SPARQL tests of feature values, from the values that a feature declaration gives."""

import re
from typing import NamedTuple

from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.terms import XSD
from graf2rdf.support.files.xml import XmlElement, split_tag

TRUE, FALSE = ("true", "1"), ("false", "0")
_NUMBER = r"^ *[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)? *$"
_ATOMS = "graf:String, graf:Symbol, graf:Binary, graf:Numeric, graf:FeatureStructure"


class Value(NamedTuple):
    """One value, as two SPARQL expressions."""

    text: str
    is_structure: str

    @classmethod
    def declared(cls, xml: XmlElement) -> "Value":
        text = xml.get("value") or xml.get("type") or xml.text or ""
        return cls(literal(text), "true" if name_of(xml) == "fs" else "false")


def name_of(xml: XmlElement) -> str:
    return split_tag(xml.tag)[1]


def each_value(holder: str, has: str, v: str) -> tuple[str, Value]:
    """A pattern that binds `v` to each value of a feature, or to each member of a complex one."""
    kind = f"COALESCE({v}class, graf:String)"
    pattern = f"""{holder} {has}/graf:part* {v} .
        OPTIONAL {{ {v} a {v}class }} OPTIONAL {{ {v} graf:value|graf:content|graf:type {v}held }}
        FILTER ({kind} IN ({_ATOMS}))"""
    text = f'IF(isLiteral({v}), STR({v}), STR(COALESCE({v}held, "")))'
    return pattern, Value(text, f"({kind} = graf:FeatureStructure)")


def is_in(range_: XmlElement, found: Value) -> str:
    value, text = range_.get("value"), found.text
    inner = [is_in(child, found) for child in range_]
    match name_of(range_):
        case "vAlt" | "vColl" | "vMerge" | "vLabel" if inner:
            return f"({' || '.join(inner)})"
        case "vNot" if inner:
            return f"(!{inner[0]})"
        case "symbol" if value is not None:
            return f"({text} = {literal(value)})"
        case "string":
            return (
                f"({text} = {literal(range_.text)})" if range_.text else f"(!{found.is_structure})"
            )
        case "binary":
            allowed = TRUE + FALSE if value is None else TRUE if value in TRUE else FALSE
            return f"({text} IN ({', '.join(map(literal, allowed))}))"
        case "numeric":
            bounds = {">=": value, "<=": range_.get("max", value)}
            tests = [
                f"<{XSD}double>({text}) {op} {float(b):.17e}"
                for op, b in bounds.items()
                if b and re.match(_NUMBER, b)
            ]
            return f"IF(REGEX({text}, {literal(_NUMBER)}), {' && '.join(tests) or '1 = 1'}, 1 = 0)"
        case "fs":
            type_ = range_.get("type")
            typed = f' && {text} IN ("", {literal(type_)})' if type_ else ""
            return f"({found.is_structure}{typed})"
    return "(1 = 1)"


def described(range_: XmlElement) -> str:
    name, value, inner = name_of(range_), range_.get("value"), [described(c) for c in range_]
    if name == "f":
        said = inner[0] if inner else repr(value or range_.text) if value or range_.text else "set"
        return f"{range_.get('name')} is {said}"
    if name == "fs":
        return f"a structure of type {range_.get('type')}" if range_.get("type") else "a structure"
    if inner:
        return f"not {inner[0]}" if name == "vNot" else " or ".join(inner)
    if range_.get("max") is not None:
        return f"from {value} to {range_.get('max')}"
    return repr(value or range_.text) if value or range_.text else f"a {name} value"
