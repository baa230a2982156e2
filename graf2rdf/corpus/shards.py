"""`--shard`: one file for each document, and a manifest that lets a rerun skip what is unchanged."""

import hashlib
import json
import os
import shutil
from collections import Counter
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from graf2rdf import __version__
from graf2rdf.corpus.corpus import Corpus, UnitSource
from graf2rdf.corpus.running import Run
from graf2rdf.corpus.tally import Tally
from graf2rdf.corpus.writing import RdfTask
from graf2rdf.diagnostics import Diagnostic, Log, failure
from graf2rdf.files.output import path_inside
from graf2rdf.linking.linker import Used
from graf2rdf.rdf.terms import LINKS

MANIFEST = "graf2rdf-shards.json"
MANIFEST_FORMAT = 1

#: As the manifest has it: `file`, `bytes`, `input`, `documents`, `layers`, `diagnostics` and `links`.
Entry = dict[str, Any]


@dataclass
class _Shard:
    source: UnitSource
    earlier: Entry | None

    @property
    def size(self) -> int:
        return self.source.size


def earlier_shards(folder: Path) -> dict[str, Entry] | None:
    """By address. None if the folder has no manifest."""
    if not (folder / MANIFEST).is_file():
        return None
    try:
        manifest = json.loads((folder / MANIFEST).read_text("utf-8"))
        if manifest["format"] > MANIFEST_FORMAT:
            raise failure(
                "newer-format", f"the manifest is in format {manifest['format']}", folder / MANIFEST
            )
        return {
            address: {**entry, "file": str(entry["file"])}
            for address, entry in manifest["shards"].items()
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise failure(
            "unreadable",
            f"cannot read the manifest, so delete the folder: {error}",
            folder / MANIFEST,
        ) from None


def write_shards(
    corpus: Corpus, task: RdfTask, run: Run, earlier_folder: Path
) -> tuple[Tally, int]:
    """Fill the folder `task.output`. Returns also how many documents were unchanged."""
    earlier = earlier_shards(earlier_folder) or {}
    sharding = _Sharding(task, _settings_digest(corpus, task), earlier_folder)
    tally, unchanged, entries = Tally(), 0, {}
    with closing(
        run.each(sharding, [_Shard(unit, earlier.get(unit.address)) for unit in corpus.units])
    ) as results:
        for address, entry, counted, is_reused in results:
            tally.add(counted)
            unchanged += counted.documents * is_reused
            entries[address] = entry
    if part := task.write_links(tally.used):
        entries[LINKS] = sharding.place(part, LINKS)
    _keep_other_files(
        earlier_folder, task.output, {MANIFEST, *(entry["file"] for entry in earlier.values())}
    )
    manifest = {
        "format": MANIFEST_FORMAT,
        "base": corpus.base,
        "shards": {a: e for a, e in entries.items() if e},
    }
    (task.output / MANIFEST).write_text(
        json.dumps(manifest, indent=1, sort_keys=True) + "\n", "utf-8"
    )
    return tally, unchanged


def _settings_digest(corpus: Corpus, task: RdfTask) -> bytes:
    """All that shapes a shard, but for the document itself. These dataclasses print their content."""
    settings = (
        __version__,
        task.preparation,
        task.syntax.name,
        task.base,
        task.packed,
        task.export,
        corpus.resources,
    )
    return hashlib.sha256(repr(settings).encode()).digest()


@dataclass(frozen=True)
class _Sharding:
    task: RdfTask
    settings: bytes
    earlier_folder: Path

    def __call__(self, shard: _Shard, position: int, log: Log) -> tuple[str, Entry, Tally, bool]:
        address, digest = shard.source.address, hashlib.sha256(self.settings)
        for block in shard.source.content():
            digest.update(len(block).to_bytes(8) + block)
        if (entry := shard.earlier) and entry.get("input") == digest.hexdigest():
            old = path_inside(self.earlier_folder, entry["file"])
            if old.is_file() and old.stat().st_size == entry["bytes"]:
                _link(old, path_inside(self.task.output, entry["file"]))
                return address, entry, self._recalled(entry, log), True
        _, part, tally = self.task(shard.source, position, log)
        entry = (
            self.place(part, address) | {"input": digest.hexdigest()} | _recorded(tally, log)
            if part
            else {}
        )
        return address, entry, tally, False

    def place(self, part: Path, address: str) -> Entry:
        name = (
            unquote(address or "@resource")
            + self.task.syntax.extensions[0]
            + ".gz" * self.task.packed
        )
        whole = part.with_name(f"{part.name}-whole")
        self.task.join([part], whole)
        part.unlink()
        (target := path_inside(self.task.output, name)).parent.mkdir(parents=True, exist_ok=True)
        whole.replace(target)
        return {"file": name, "bytes": target.stat().st_size}

    def _recalled(self, entry: Entry, log: Log) -> Tally:
        """A skipped document still has its warnings, and still uses its tags."""
        log.merge(
            Log(
                Counter(entry["diagnostics"]["counts"]),
                [Diagnostic(**case) for case in entry["diagnostics"]["cases"]],
            )
        )
        linker, links = self.task.preparation.linker, entry["links"]
        tags = {tag for tag in linker.all_tags() if tag.iri in links["tags"]} if linker else set()
        used = Used(tags, set(map(tuple, links["features"])), set(map(tuple, links["unmatched"])))
        return Tally(entry["documents"], Counter(entry["layers"]), used)


def _recorded(tally: Tally, log: Log) -> Entry:
    used = tally.used
    return {
        "documents": tally.documents,
        "layers": dict(tally.layers),
        "diagnostics": {"counts": dict(log.counts), "cases": [asdict(case) for case in log.cases]},
        "links": {
            "tags": sorted(tag.iri for tag in used.tags),
            "features": sorted(used.features),
            "unmatched": sorted(used.unmatched),
        },
    }


def _keep_other_files(earlier: Path, folder: Path, ours: set[str]) -> None:
    """A rerun needs no --force, so it must not delete what the user has put beside the shards."""
    for path in earlier.rglob("*") if (earlier / MANIFEST).is_file() else ():
        name = path.relative_to(earlier).as_posix()
        if name not in ours and not path.is_dir():
            _link(path, folder / name)


def _link(file: Path, target: Path) -> None:
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(file, target)
        except OSError:  # not every file system has hard links
            shutil.copy2(file, target)
