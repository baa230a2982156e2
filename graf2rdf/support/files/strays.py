"""Files that lie about in a corpus's folder: editors' backups, and archives."""

import re
from pathlib import Path

from graf2rdf.support.diagnostics import Graf2RdfError, Log
from graf2rdf.support.files.reading import read_start

_BACKUP = re.compile(
    r"(?i)(~[0-9]*~?|\.(bak|backup|orig|old|save|swp)(\.?[0-9]+)?|(?:^|/)#[^/]*#)(\.gz)?$"
)
#: what it is -> an offset, and the bytes that stand there once any gzip is undone
_ARCHIVES = {
    "a zip archive": (0, b"PK\x03\x04"),
    "a tar archive": (257, b"ustar"),
    "a 7z archive": (0, b"7z\xbc\xaf"),
    "a RAR archive": (0, b"Rar!"),
    "an archive packed with xz": (0, b"\xfd7zXZ"),
    "an archive packed with bzip2": (4, b"1AY&SY"),
    "an archive packed with Zstandard": (0, b"\x28\xb5\x2f\xfd"),
}


def is_backup(path: str) -> bool:
    return _BACKUP.search(path) is not None


def note_backup(path: str, log: Log) -> None:
    log.add("backup-file", "by its name this is an editor's backup, so it is passed over", path)


def archive_kind(file: Path) -> str | None:
    try:
        start = read_start(file, file, 512)
    except Graf2RdfError:
        return None
    return next(
        (kind for kind, (at, sign) in _ARCHIVES.items() if start.startswith(sign, at)), None
    )
