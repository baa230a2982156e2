"""Finds the files that are meant as GrAF or PML, but that no reader takes for its own.

They give no triples, so no shape sees them. One slip in the first tag of a resource header would
otherwise turn off every rule that rests on it.
"""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from urllib.parse import quote

from graf2rdf.formats.format import Breach
from graf2rdf.support.diagnostics import Graf2RdfError, Log
from graf2rdf.support.files.reading import read_start
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.files.strays import is_backup
from graf2rdf.support.files.xml import read_xml, sniff_root

RULE = "root-element"
_CODES = ("not-graf", "unreadable-file")
_GRAF_ROOTS = {
    name.lower(): name for name in ("graph", "documentHeader", "resourceHeader", "cesHeader")
}
_GRAF = "http://www.xces.org/ns/GrAF/1.0/"
_PML = "http://ufal.mff.cuni.cz/pdt/pml/"
_PML_SCHEMA = f"{_PML}schema/"
_PML_HEAD = re.compile(rb"<head>\s*<schema\b")
_PML_CLAUSE = "PML 1.1, section 5"


def mistaken_roots(root: Path, given: Path, log: Log) -> Iterator[Breach]:
    """`log` tells which files were passed over in reading `given`."""
    paths = [case.file or "" for case in log.cases if case.code in _CODES]
    if len(paths) < sum(log.counts[code] for code in _CODES):  # it keeps only the first few
        folder = given if given.is_dir() else given.parent
        paths = RootFolder(root, Log()).files("/".join(folder.relative_to(root).parts), deep=True)
    for path in sorted({path for path in paths if path and not is_backup(path)}):
        try:
            if (found := sniff_root(root / path, path)) and (fault := _fault(root / path, *found)):
                line = _line_of(found[1], read_xml(root / path, path))
                yield Breach(RULE, "violation", *fault, path, line, None, quote(path))
        except Graf2RdfError:
            continue


def _fault(file: Path, namespace: str, name: str) -> tuple[str, str] | None:
    """The message and the clause."""
    if namespace in (_PML, _PML_SCHEMA):
        return None
    is_graf = bool(get_close_matches(namespace, [_GRAF], cutoff=0.9))
    if name in _GRAF_ROOTS.values():
        return None
    near = get_close_matches(name.lower(), _GRAF_ROOTS, 1, 0.6 if is_graf else 0.92)
    if near and (is_graf or not namespace):
        hint = f"The nearest is {_GRAF_ROOTS[near[0]]}."
        return f"The file is not read: GrAF has no root <{name}>. {hint}", "3.4.2 to 3.6.1"
    meant = _PML_SCHEMA if name == "pml_schema" else _PML
    lacks_it = not namespace and _PML_HEAD.search(read_start(file, file, 4096))
    if lacks_it or get_close_matches(namespace, [meant], cutoff=0.93):
        return f"The file is not read: its namespace must be {meant}.", _PML_CLAUSE
    return None


def _line_of(name: str, xml: bytes) -> int:
    tag = re.search(rb"<([\w.-]+:)?" + re.escape(name.encode()) + rb"[\s/>]", xml)
    return xml.count(b"\n", 0, tag.start() if tag else 0) + 1
