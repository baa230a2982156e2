"""Carries out a schema's `import` and `derive` instructions (PML 1.1, section 7)."""

import re
from collections.abc import Callable
from copy import deepcopy

from graf2rdf.formats.pml.names import SCHEMA, stored_path
from graf2rdf.support.diagnostics import Graf2RdfError, failure
from graf2rdf.support.files.xml import XmlElement, split_tag

S = f"{{{SCHEMA}}}"
#: Gives the root of the schema that a file names: (that file's path, the href, the line).
Loader = Callable[[str, str, int | None], XmlElement]

_VERSIONS = (None, "1.0", "1.1", "1.2")
_DERIVABLE = {
    "structure": "member",
    "sequence": "element",
    "container": "attribute",
    "choice": "value",
}
_REVISION_TESTS: dict[str, Callable[[list[int], list[int]], bool]] = {
    "revision": list.__eq__,
    "minimal_revision": list.__ge__,
    "maximal_revision": list.__le__,
}


def simplified(
    schema: XmlElement, path: str, load: Loader, importing: tuple[str, ...] = ()
) -> XmlElement:
    """A copy with no `import` or `derive`."""
    if schema.tag != S + "pml_schema":
        raise _fault("this is not a PML schema", path, schema)
    if schema.get("version") not in _VERSIONS:
        raise _fault(f"PML {schema.get('version')} is not read; 1.0 to 1.2 are", path, schema)
    for refused in schema.iter(S + "template", S + "copy"):
        raise _fault(
            f"the PML 1.2 instruction <{split_tag(refused.tag)[1]}> is not supported", path, refused
        )
    schema = deepcopy(schema)
    for instruction in schema.findall(S + "import"):
        _import(schema, instruction, path, load, (*importing, path))
        schema.remove(instruction)
    while waiting := schema.findall(S + "derive"):
        # Real schemas derive from a type before they make it.
        instruction = next((d for d in waiting if d.get("type") in _types(schema)), waiting[0])
        _derive(schema, instruction, path)
        schema.remove(instruction)
    return schema


def _fault(message: str, path: str, element: XmlElement) -> Graf2RdfError:
    return failure("bad-schema", message, path, element.sourceline)


def _types(schema: XmlElement) -> dict[str | None, XmlElement]:
    return {declaration.get("name"): declaration for declaration in schema.findall(S + "type")}


def _import(
    schema: XmlElement, instruction: XmlElement, path: str, load: Loader, importing: tuple[str, ...]
) -> None:
    wanted, href = instruction.get("type"), instruction.get("schema", "")
    present = {
        *_types(schema),
        *(d.get("name") for d in schema.findall(S + "derive") if wanted),
    } - {None}
    if wanted in present:
        return
    if (other_path := stored_path(path, href)) in importing:
        raise _fault(f"importing {href} leads back to this schema", path, instruction)
    other = simplified(load(path, href, instruction.sourceline), other_path, load, importing)
    _check_revision(instruction, other, path)
    offered = _types(other)
    if wanted is None and schema.find(S + "root") is None:
        schema.extend(other.findall(S + "root"))
    if wanted is not None and wanted not in offered:
        raise _fault(f"{href} has no type {wanted}", path, instruction)
    names = list(offered) if wanted is None else [wanted]
    for name in names:
        if name in offered and name not in present:
            present.add(name)
            schema.append(offered[name])
            names += [inner.get("type") for inner in offered[name].iter() if inner.get("type")]


def _check_revision(instruction: XmlElement, other: XmlElement, path: str) -> None:
    def numbers(revision: str) -> list[int]:
        if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})*", revision):
            raise _fault(f"{revision!r} is not a revision number", path, instruction)
        return [int(number) for number in re.sub(r"(\.0+)+$", "", revision).split(".")]

    found = (other.findtext(S + "revision") or "").strip()
    for name, holds in _REVISION_TESTS.items():
        if (bound := instruction.get(name)) and not (
            found and holds(numbers(found), numbers(bound))
        ):
            message = (
                f"{instruction.get('schema')} has revision {found or 'none'}, but {name} is {bound}"
            )
            raise _fault(message, path, instruction)


def _derive(schema: XmlElement, instruction: XmlElement, path: str) -> None:
    types, base, name = _types(schema), instruction.get("type"), instruction.get("name")
    if base not in types:
        raise _fault(f"there is no type {base} to derive from", path, instruction)
    declaration = types[base]
    if name is not None and name != base:
        if name in types:
            raise _fault(f"the type {name} exists already", path, instruction)
        schema.append(declaration := deepcopy(declaration))
        declaration.set("name", name)
    source = instruction.find("*")
    target = None if source is None else declaration.find(str(source.tag))
    if source is None or target is None or (kind := split_tag(source.tag)[1]) not in _DERIVABLE:
        raise _fault(
            f"this does not derive a structure, sequence, container or choice from {base}",
            path,
            instruction,
        )
    for attribute, value in source.items():
        if value:
            target.set(attribute, value)
        else:
            target.attrib.pop(attribute, "")
    _merge(source, target, S + _DERIVABLE[kind], path)


def _merge(source: XmlElement, target: XmlElement, tag: str, path: str) -> None:
    def key(element: XmlElement) -> str:
        return element.get("name") or (element.text or "").strip()

    for new in source.findall(tag):
        parts = target.findall(tag)
        old = next((part for part in parts if key(part) == key(new)), None)
        if old is None:
            target.insert(target.index(parts[-1]) + 1 if parts else 0, new)
        else:
            target.replace(old, new)
    for deletion in source.findall(S + "delete"):
        if not (doomed := [part for part in target.findall(tag) if key(part) == key(deletion)]):
            raise _fault(f"there is no {key(deletion)} to delete", path, deletion)
        target.remove(doomed[0])
