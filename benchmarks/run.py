"""Measures graf2rdf and its peers side by side on MASC 3.0.0, and prints the tables of docs/figures.md.

It needs 20 GB of free space in the folder for temporary files, and an otherwise idle machine.
"""

import argparse
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from inputs import apart, headers_by_size, lengthen, sample, shuffle
from measuring import (
    Cost,
    convert,
    graf2rdf,
    in_turns,
    medians,
    megabytes,
    paired,
    peer,
    row,
    table,
)

EXAMPLES = Path(__file__).parent.parent / "examples"
BACK = ("--to", "graf")


def peers(masc: Path, scratch: Path) -> None:
    """The ratios that lie closest to their targets, so each job runs next to its yardstick."""
    to_quads = partial(convert, masc, scratch / "masc.nq")
    jobs = {
        "to N-Quads, `--jobs 2`": partial(to_quads, jobs=2),
        "graf-python reads the files": partial(peer, "graf_python_read", masc),
        "to N-Quads, `--jobs 1`": to_quads,
        "the same with `--link`": partial(to_quads, "--link"),
    }
    two, theirs, one, linked = jobs
    rounds = in_turns(jobs, 5)
    cost = medians(rounds)
    table("Against graf-python")
    row(theirs, cost[theirs])
    for job in (one, two):
        row(job, cost[job], f"{paired(rounds, theirs, job)} as fast")
    row(linked, cost[linked], f"{paired(rounds, linked, one)} the time without")


def speed(masc: Path, scratch: Path) -> None:
    def rate(job: str) -> str:
        return f"{megabytes(masc) / cost[job].seconds:.1f} MB/s"

    def times(job: str, other: str) -> str:
        return f"{cost[job].seconds / cost[other].seconds:.2f} times"

    def to(name: str, jobs: int = 1) -> Callable[[], Cost]:
        return partial(convert, masc, scratch / name, jobs=jobs)

    some = sample(masc, headers_by_size(masc)[15::30], scratch / "some")
    back = partial(convert, scratch / "masc.nq", scratch / "back", *BACK)
    rounds = in_turns(
        {
            "lxml": partial(peer, "lxml_parse", masc),
            "ttl": to("masc.ttl"),
            "gz": to("masc.nq.gz"),
            "forward 1": to("masc.nq"),
            "back 1": back,
            "forward 2": to("masc.nq", jobs=2),
            "back 2": partial(back, jobs=2),
            "rdflib": partial(peer, "graf_python_to_rdflib", some),
            "some": partial(convert, some, scratch / "some.nq"),
            "help": partial(graf2rdf, "--help"),
            "example": partial(convert, EXAMPLES / "corpus", scratch / "example.ttl"),
        }
    )
    cost = medians(rounds)
    size = {file.name: f"{megabytes(file):,.0f} MB" for file in scratch.iterdir()}
    table("Conversion")
    row("lxml parses the files", cost["lxml"], rate("lxml"))
    for jobs in (1, 2):
        job = f"forward {jobs}"
        row(f"to N-Quads ({size['masc.nq']}), `--jobs {jobs}`", cost[job], rate(job))
    for jobs in (1, 2):
        ratio = f"{times(f'back {jobs}', f'forward {jobs}')} the forward time"
        row(f"N-Quads to GrAF, `--jobs {jobs}`", cost[f"back {jobs}"], ratio)
    for job, title in (
        ("ttl", f"to Turtle ({size['masc.ttl']})"),
        ("gz", f"to gzipped N-Quads ({size['masc.nq.gz']})"),
    ):
        row(title, cost[job], f"{times(job, 'forward 1')} the N-Quads time")
    row(f"graf-python feeds rdflib, {size['some']}", cost["rdflib"])
    row("the same to N-Quads", cost["some"], f"{times('rdflib', 'some')} as fast")
    row("`--help`", cost["help"])
    row("the example to Turtle", cost["example"])


def scale(masc: Path, scratch: Path) -> None:
    def forward(corpus: Path) -> Cost:
        return convert(corpus, scratch / "quads.nq")

    def back(corpus: Path) -> Cost:
        return convert(scratch / "quads.nq", scratch / "back", *BACK)

    def back_from_shuffled_lines(corpus: Path) -> Cost:
        apart(shuffle, scratch / "quads.nq")
        return back(corpus)

    def compare(one: Path, ten: Path, *jobs: Callable[[Path], Cost]) -> None:
        runs = {(job, corpus): partial(job, corpus) for corpus in (one, ten) for job in jobs}
        costs = medians(in_turns(runs))
        for job in jobs:
            small, large = costs[job, one], costs[job, ten]
            row(f"{job.__name__.replace('_', ' ')}, {megabytes(one):.0f} MB", small)
            ratio = (
                f"{large.seconds / small.seconds:.1f} times the time, {large.peak / small.peak:.1f} times the memory,"
                f" which is {large.peak / megabytes(ten):.1f} times the XML"
            )
            row(f"{job.__name__.replace('_', ' ')}, {megabytes(ten):.0f} MB", large, ratio)

    headers = headers_by_size(masc)
    table("Ten times the documents")
    one, ten = (sample(masc, headers[15::30], scratch / f"many-{n}", n) for n in (1, 10))
    compare(one, ten, forward, back, back_from_shuffled_lines)
    table("One document ten times as long")
    one, ten = (sample(masc, headers[-1:], scratch / f"long-{n}") for n in (1, 10))
    apart(lengthen, next(ten.rglob("*.hdr")), 10)
    compare(one, ten, forward, back)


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


PARTS = {part.__name__: part for part in (peers, speed, scale, validation, store, publishing)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("masc", type=Path, help="the folder of MASC 3.0.0")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    for name in arguments.only:
        with tempfile.TemporaryDirectory(prefix="graf2rdf-benchmark-") as scratch:
            PARTS[name](arguments.masc, Path(scratch))
