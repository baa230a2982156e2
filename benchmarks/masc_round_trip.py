"""Takes all of MASC 3.0.0 to N-Quads and back, and checks that nothing changed.

usage: python benchmarks/masc_round_trip.py MASC_FOLDER SAME_XML_SCRIPT

It needs 7 GB of free space in the folder for temporary files.
"""

import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import graf2rdf

# Counted in the XML of the corpus.
EXPECTED = {
    "Document": 392,
    "Layer": 3_080,
    "Region": 671_585,
    "Node": 1_183_849,
    "Edge": 725_033,
    "Annotation": 1_183_753,
    "features": 2_469_126,
}


def count(quads: Path) -> Counter[str]:
    signs = {name: f"#type> <https://w3id.org/graf2rdf/graf#{name}> ".encode() for name in EXPECTED}
    signs["features"] = b"> <https://w3id.org/graf2rdf/feature#"
    counts: Counter[str] = Counter()
    with quads.open("rb") as file:
        while block := file.read(1 << 22) + file.readline():
            counts.update({name: block.count(sign) for name, sign in signs.items()})
            counts["quads"] += block.count(b"\n")
    return counts


def main(masc: str, same_xml: str) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        quads, back = Path(scratch, "masc.nq"), Path(scratch, "back")
        graf2rdf.convert(masc, quads)
        counts = count(quads)
        for name, found in counts.items():
            print(f"{name:<12}{found:>12,}", "" if EXPECTED.get(name, found) == found else "WRONG")
        graf2rdf.convert(quads, back, to="graf")
        differs = subprocess.run([sys.executable, same_xml, masc, back]).returncode
    return differs or any(counts[name] != number for name, number in EXPECTED.items())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
