"""Makes smaller, larger and shuffled inputs from a corpus that is laid out as MASC is."""

import random
import shutil
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from copy import deepcopy
from pathlib import Path

_IDS = ("{http://www.w3.org/XML/1998/namespace}id", "ref", "from", "to", "targets")


def files_of(header: Path) -> list[Path]:
    return [
        f for f in header.parent.iterdir() if header.stem in (f.stem, f.stem.rpartition("-")[0])
    ]


def headers_by_size(corpus: Path) -> list[Path]:
    return sorted(
        corpus.rglob("*.hdr"), key=lambda h: (sum(f.stat().st_size for f in files_of(h)), h)
    )


def sample(corpus: Path, headers: Iterable[Path], folder: Path, copies: int = 1) -> Path:
    """A corpus of these documents, each so many times."""
    folder.mkdir()
    for resource_header in corpus.glob("*.xml"):
        shutil.copy(resource_header, folder)
    for header in headers:
        for copy in range(copies):
            (home := folder / str(copy) / header.parent.relative_to(corpus)).mkdir(
                parents=True, exist_ok=True
            )
            for file in files_of(header):
                shutil.copy(file, home)
    return folder


def lengthen(header: Path, times: int) -> None:
    """Repeat a document's text and all its items, in place."""
    from lxml import etree

    text = header.with_suffix(".txt").read_bytes()
    header.with_suffix(".txt").write_bytes(text * times)
    length = len(text.decode())
    for file in (file for file in files_of(header) if file.suffix == ".xml"):
        graph = etree.parse(file, etree.XMLParser(collect_ids=False)).getroot()
        items = graph.xpath("*[local-name() != 'graphHeader']")
        for copy in range(1, times):
            for item in map(deepcopy, items):
                for element in item.iter("{*}*"):
                    for name, value in element.items():
                        if name in _IDS:
                            element.set(name, " ".join(f"{id}.{copy}" for id in value.split()))
                        elif name == "anchors":
                            element.set(
                                name, " ".join(str(int(at) + copy * length) for at in value.split())
                            )
                graph.append(item)
        file.write_bytes(etree.tostring(graph, encoding="utf-8"))


def shuffle(quads: Path) -> None:
    with quads.open("rb") as file:
        lines = list(file)
    random.Random(0).shuffle(lines)
    with quads.open("wb") as file:
        file.writelines(lines)


def apart(work: Callable[..., None], *arguments: object) -> None:
    """Linux counts a parent's peak memory towards its children's, so this process must stay small."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(work, *arguments).result()
