"""CoNLL-U to N-Quads on one core, against the `conllu` package, which only parses it.

usage: python benchmarks/conllu_reading.py FILE.conllu
"""

import gc
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import conllu
from measuring import Cost, graf2rdf, in_turns, paired

from graf2rdf import convert


def processor_time(job: Callable[[], object]) -> Callable[[], Cost]:
    def measured() -> Cost:
        gc.collect()
        start = time.process_time()
        job()
        return Cost(time.process_time() - start, 0)

    return measured


def main(source: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        output, larger = Path(scratch, "out.nq"), Path(scratch, "larger.conllu")
        larger.write_bytes((b"# newdoc\n" + source.read_bytes()) * 10)
        # First, since a child process is counted with the memory that this one has by then.
        peaks = [
            graf2rdf("convert", x, "-o", "/dev/null", "--to", "nq", "-j", 1).peak
            for x in (source, larger)
        ]
        jobs = {
            "conllu": processor_time(lambda: conllu.parse(source.read_text("utf-8"))),
            "ours": processor_time(lambda: convert(source, output, jobs=1, force=True)),
        }
        print(f"{source.name}: {paired(in_turns(jobs, 5), 'ours', 'conllu')} the time of conllu")
        jobs = {
            "ours": jobs["ours"],
            "larger": processor_time(lambda: convert(larger, output, jobs=1, force=True)),
        }
        print(f"At ten times the size: {paired(in_turns(jobs, 1), 'larger', 'ours')} the time")
        print(f"Peak memory: {peaks[0]:.0f} MB, and {peaks[1]:.0f} MB at ten times the size")


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
