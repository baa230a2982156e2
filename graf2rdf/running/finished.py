"""Keeps the finished shards of a run until it ends, so that the next can go on after an interruption."""

import hashlib
import json
import os
import shutil
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.keeping import keep
from graf2rdf.support.files.scratch import account, shared_inside
from graf2rdf.support.manifest import Entry


@dataclass(frozen=True)
class FinishedShards:
    #: Beside the output, and hidden, so that readers skip it.
    home: Path
    #: Inside it. Workers write here.
    folder: Path

    @classmethod
    def beside(cls, output: Path) -> "FinishedShards":
        near = next(parent for parent in output.parents if parent.is_dir())
        digest = hashlib.sha256(os.fsencode(output.relative_to(near))).hexdigest()[:12]
        (home := near / f".graf2rdf-shards-{digest}").mkdir(0o700, exist_ok=True)
        if home.lstat().st_uid != account():
            raise failure("unsafe-output", "another account has an unfinished run here", home)
        return cls(home, next(home.iterdir(), None) or shared_inside(home))

    def _place(self, address: str) -> Path:
        return self.folder / hashlib.sha256(address.encode()).hexdigest()

    def add(self, address: str, entry: Entry, shard: Path) -> None:
        """The entry comes last and whole, so that it never stands for another file."""
        place, draft = self._place(address), self.folder / uuid.uuid4().hex
        place.with_suffix(".json").unlink(missing_ok=True)
        place.unlink(missing_ok=True)
        keep(shard, place)
        draft.write_text(json.dumps(entry), "utf-8")
        draft.replace(place.with_suffix(".json"))

    def find(self, address: str) -> tuple[Entry | None, Path]:
        place = self._place(address)
        with suppress(OSError, ValueError):
            return json.loads(place.with_suffix(".json").read_text("utf-8")), place
        return None, place

    def remove(self) -> None:
        shutil.rmtree(self.home, ignore_errors=True)
