"""Measures graf2rdf and its peers side by side on MASC 3.0.0, and prints the tables of docs/figures.md.

It needs 20 GB of free space in the folder for temporary files, and an otherwise idle machine.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path

from inputs import apart, headers_by_size, lengthen, sample, shuffle
from measuring import Cost, convert, graf2rdf, megabytes, peer, remove, row, table

EXAMPLES = Path(__file__).parent.parent / "examples"
BACK = ("--to", "graf")


def speed(masc: Path, scratch: Path) -> None:
    def rate(cost: Cost) -> str:
        return f"{megabytes(masc) / cost.seconds:.1f} MB/s"

    table("Conversion")
    row("lxml parses the files", floor := peer("lxml_parse", masc), rate(floor))
    row("graf-python reads them", theirs := peer("graf_python_read", masc), rate(theirs))
    quads, forward = scratch / "masc.nq", {}
    for jobs in (1, 2):
        ours = forward[jobs] = convert(masc, quads, jobs=jobs)
        ratio = f"{theirs.seconds / ours.seconds:.2f} times as fast as graf-python; {rate(ours)}"
        row(f"to N-Quads ({megabytes(quads):,.0f} MB), `--jobs {jobs}`", ours, ratio)
    for jobs in (1, 2):
        back = convert(quads, scratch / "back", *BACK, jobs=jobs)
        ratio = f"{back.seconds / forward[jobs].seconds:.2f} times the forward time"
        row(f"N-Quads to GrAF, `--jobs {jobs}`", back, ratio)
    for job, name, *options in (
        ("N-Quads with `--link`", "masc.nq", "--link"),
        ("Turtle", "masc.ttl"),
        ("gzipped N-Quads", "masc.nq.gz"),
    ):
        cost = convert(masc, scratch / name, *options)
        ratio = f"{cost.seconds / forward[1].seconds:.2f} times the N-Quads time"
        row(f"to {job} ({megabytes(scratch / name):,.0f} MB)", cost, ratio)
        remove(scratch / name)
    some = sample(masc, headers_by_size(masc)[15::30], scratch / "some")
    row(
        f"graf-python feeds rdflib, {megabytes(some):.0f} MB",
        theirs := peer("graf_python_to_rdflib", some),
    )
    ours = convert(some, quads)
    row("the same to N-Quads", ours, f"{theirs.seconds / ours.seconds:.1f} times as fast")
    row("`--help`, median of 5", sorted(graf2rdf("--help") for _ in range(5))[2])
    example = partial(convert, EXAMPLES / "corpus", scratch / "example.ttl")
    row("the example to Turtle, median of 5", sorted(example() for _ in range(5))[2])


def scale(masc: Path, scratch: Path) -> None:
    def compare(one: Path, ten: Path, jobs: list[str]) -> None:
        costs = {}
        for corpus in (one, ten):
            costs[corpus] = [convert(corpus, quads), convert(quads, back, *BACK)]
            if len(jobs) > 2:
                apart(shuffle, quads)
                costs[corpus].append(convert(quads, back, *BACK))
        for job, small, large in zip(jobs, costs[one], costs[ten], strict=True):
            row(f"{job}, {megabytes(one):.0f} MB", small)
            ratio = (
                f"{large.seconds / small.seconds:.1f} times the time, {large.peak / small.peak:.1f} times the memory,"
                f" which is {large.peak / megabytes(ten):.1f} times the XML"
            )
            row(f"{job}, {megabytes(ten):.0f} MB", large, ratio)

    headers, quads, back = headers_by_size(masc), scratch / "quads.nq", scratch / "back"
    table("Ten times the documents")
    one, ten = (sample(masc, headers[15::30], scratch / f"many-{n}", n) for n in (1, 10))
    compare(one, ten, ["to N-Quads", "back", "back from shuffled lines"])
    table("One document ten times as long")
    one, ten = (sample(masc, headers[-1:], scratch / f"long-{n}") for n in (1, 10))
    apart(lengthen, next(ten.rglob("*.hdr")), 10)
    compare(one, ten, ["to N-Quads", "back"])


def validation(masc: Path, scratch: Path) -> None:
    table("Validation")
    headers, validate = headers_by_size(masc), partial(graf2rdf, "validate", may_exit_with=1)
    middle = len(headers) // 2
    some = sample(masc, headers[middle : middle + 5], scratch / "some")
    theirs, ours = (validate(some, "--jobs", 1, "--engine", e) for e in ("pyshacl", "fast"))
    row(f"5 middling documents ({megabytes(some):.1f} MB), pySHACL", theirs)
    row("the same, default engine", ours, f"{theirs.seconds / ours.seconds:.1f} times as fast")
    # Many copies, so that starting up does not flatter the large one.
    middling = sample(masc, [headers[middle]], scratch / "middling", 40)
    largest = sample(masc, headers[-1:], scratch / "largest")
    for job, corpus in (("the median document 40 times", middling), ("the largest", largest)):
        cost, size = validate(corpus, "--jobs", 1), megabytes(corpus)
        row(f"{job} ({size:.0f} MB)", cost, f"{cost.seconds / size:.2f} s per MB")
    row("all of MASC, `--jobs 2`", validate(masc, "--jobs", 2))


def store(masc: Path, scratch: Path) -> None:
    table("Store and queries")
    folder = scratch / "store"
    cost = graf2rdf("load", masc, "--store", folder, "--align", "s:penn,fn:ne", "--link")
    row(f"`load --align s:penn,fn:ne --link` ({megabytes(folder):,.0f} MB on disk)", cost)
    for query in sorted((EXAMPLES / "queries").glob("*.rq")):
        row(f"`{query.stem}`", graf2rdf("query", folder, query))


def publishing(masc: Path, scratch: Path) -> None:
    table("Publishing")
    row(
        "convert to gzipped N-Quads, `--jobs 2`",
        plain := convert(masc, scratch / "x.nq.gz", jobs=2),
    )
    cost = graf2rdf(
        "publish",
        masc,
        "-o",
        scratch / "site",
        "--base",
        "https://example.org/masc/",
        "--link",
        "--jobs",
        2,
    )
    row(
        f"`publish --link` ({megabytes(scratch / 'site'):,.0f} MB)",
        cost,
        f"{cost.peak - plain.peak:+.0f} MB",
    )


PARTS = {part.__name__: part for part in (speed, scale, validation, store, publishing)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("masc", type=Path, help="the folder of MASC 3.0.0")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    for name in arguments.only:
        with tempfile.TemporaryDirectory(prefix="graf2rdf-benchmark-") as scratch:
            PARTS[name](arguments.masc, Path(scratch))
