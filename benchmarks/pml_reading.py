"""How fast PML is read into the model, on one core and against a bare lxml parse.

usage: python benchmarks/pml_reading.py TREEBANK_FOLDER
"""

import gzip
import sys
import timeit
from pathlib import Path

from lxml import etree

from graf2rdf.formats.table import ReadingOptions
from graf2rdf.running.run import Run
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import options_in


def main(folder: str) -> None:
    with Run().open(
        folder, {o.name: o.option.default for o in options_in(ReadingOptions)}
    ) as corpus:
        layers = [layer for source in corpus.documents for layer in source.load(Log()).layers]
        files = [
            Path(folder, name).read_bytes() for name in {layer.source for layer in layers} if name
        ]
        files = [gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data for data in files]
        jobs = {
            "lxml": lambda: [etree.fromstring(data) is None for data in files],
            "graf2rdf": lambda: [source.load(Log()) is None for source in corpus.documents],
        }
        size = sum(map(len, files)) / 1e6
        for name, job in jobs.items():
            print(
                f"{name}: {size / min(timeit.repeat(job, number=1, repeat=5)):.1f} MB/s on {size:.1f} MB"
            )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
