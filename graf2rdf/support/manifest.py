"""The manifest of a folder of shards."""

import json
from pathlib import Path
from typing import Any

from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.output import path_inside

MANIFEST = "graf2rdf-shards.json"
MANIFEST_FORMAT = 1

#: With `file`, `bytes`, `input`, `documents`, `layers`, `diagnostics` and `links`.
Entry = dict[str, Any]


def read_manifest(folder: Path) -> dict[str, Entry] | None:
    """The shards by address. None if the folder has no manifest."""
    if not (path := folder / MANIFEST).is_file():
        return None
    try:
        manifest = json.loads(path.read_text("utf-8-sig"))
        if manifest["format"] > MANIFEST_FORMAT:
            raise failure("newer-format", f"the manifest is in format {manifest['format']}", path)
        return {
            address: {**entry, "file": str(entry["file"]), "bytes": int(entry["bytes"])}
            for address, entry in manifest["shards"].items()
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise failure("unreadable", f"cannot read the manifest: {error}", path) from None


def write_manifest(folder: Path, base: str, shards: dict[str, Entry]) -> None:
    manifest = {"format": MANIFEST_FORMAT, "base": base, "shards": shards}
    (folder / MANIFEST).write_text(json.dumps(manifest, indent=1, sort_keys=True) + "\n", "utf-8")


def damage(entry: Entry, file: Path) -> str | None:
    if not file.is_file():
        return "it is missing"
    size = file.stat().st_size
    return None if size == entry["bytes"] else f"it has {size:,} bytes, not {entry['bytes']:,}"


def check_shards(folder: Path, log: Log) -> None:
    """Half a copy must not pass for a whole corpus."""
    for entry in (read_manifest(folder) or {}).values():
        if fault := damage(entry, path_inside(folder, entry["file"])):
            log.add("shard-differs", f"the manifest lists this shard, but {fault}", entry["file"])
