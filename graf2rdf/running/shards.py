"""`--shard`: one file for each document, and a manifest that lets a rerun skip what is unchanged."""

import hashlib
from collections import Counter
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path
from urllib.parse import unquote

from graf2rdf import __version__
from graf2rdf.corpus.corpus import Corpus
from graf2rdf.formats.sources import UnitSource
from graf2rdf.linking.linker import LinksInUse
from graf2rdf.rdf.terms import LINKS
from graf2rdf.running.finished import FinishedShards
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.running.writing import FileTask
from graf2rdf.support.diagnostics import Diagnostic, Log
from graf2rdf.support.files.keeping import keep, keep_other_files
from graf2rdf.support.files.output import path_inside
from graf2rdf.support.manifest import MANIFEST, Entry, damage, read_manifest, write_manifest


@dataclass
class _Shard:
    source: UnitSource
    earlier: Entry | None

    @property
    def size(self) -> int:
        return self.source.size


def write_shards(
    corpus: Corpus, task: FileTask, run: Run, earlier_folder: Path
) -> tuple[Tally, int]:
    """Fill the folder `task.output`. Returns also how many documents were unchanged."""
    earlier = read_manifest(earlier_folder) or {}
    finished = FinishedShards.beside(earlier_folder)
    sharding = _Sharding(task, _settings_digest(corpus, task), earlier_folder, finished)
    tally, unchanged, entries = Tally(), 0, {}
    with closing(
        run.each(sharding, [_Shard(unit, earlier.get(unit.address)) for unit in corpus.units])
    ) as results:
        for address, entry, counted, is_reused in results:
            tally.add(counted)
            unchanged += counted.documents * is_reused
            entries[address] = entry
    if part := task.write_links(tally.links_in_use, corpus.base):
        entries[LINKS] = sharding.place(part, LINKS)
    write_manifest(task.output, corpus.base, {a: entry for a, entry in entries.items() if entry})
    if earlier:
        ours = {MANIFEST, *(entry["file"] for entry in earlier.values())}
        keep_other_files(earlier_folder, task.output, ours.__contains__)
    finished.remove()
    return tally, unchanged


def _settings_digest(corpus: Corpus, task: FileTask) -> bytes:
    """All that shapes a shard, but for the document itself. These dataclasses print their content."""
    settings = (__version__, task.preparation, task.target, task.base, corpus.resources)
    return hashlib.sha256(repr(settings).encode()).digest()


@dataclass(frozen=True)
class _Sharding:
    task: FileTask
    settings: bytes
    earlier_folder: Path
    finished: FinishedShards

    def __call__(self, shard: _Shard, position: int, log: Log) -> tuple[str, Entry, Tally, bool]:
        address, digest = shard.source.address, hashlib.sha256(self.settings)
        for block in shard.source.content():
            digest.update(len(block).to_bytes(8) + block)
        earlier = shard.earlier and path_inside(self.earlier_folder, shard.earlier["file"])
        for entry, file in ((shard.earlier, earlier), self.finished.find(address)):
            if (
                entry
                and file
                and entry.get("input") == digest.hexdigest()
                and not damage(entry, file)
            ):
                kept = path_inside(self.task.output, entry["file"])
                if not kept.exists():  # a task may be tried twice
                    keep(file, kept)
                return address, entry, self._recalled(entry, log), True
        _, _, part, tally, _ = self.task(shard.source, position, log)
        if not part:
            return address, {}, tally, False
        entry = self.place(part, address) | {"input": digest.hexdigest()} | _recorded(tally, log)
        self.finished.add(address, entry, self.task.output / entry["file"])
        return address, entry, tally, False

    def place(self, part: Path, address: str) -> Entry:
        syntax, gzipped = self.task.target.syntax, self.task.target.gzipped
        assert syntax
        name = unquote(address or "@resource") + syntax.extensions[0] + ".gz" * gzipped
        whole = part.with_name(f"{part.name}-whole")
        self.task.join([part], whole, address)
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
        linker = self.task.preparation.linker
        links_in_use = linker.recalled(entry["links"]) if linker else LinksInUse()
        return Tally(entry["documents"], Counter(entry["layers"]), links_in_use)


def _recorded(tally: Tally, log: Log) -> Entry:
    return {
        "documents": tally.documents,
        "layers": dict(tally.layers),
        "diagnostics": {"counts": dict(log.counts), "cases": [asdict(case) for case in log.cases]},
        "links": tally.links_in_use.recorded(),
    }
