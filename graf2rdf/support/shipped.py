"""Finds the files that stand at the top of the repository and ship inside the wheel."""

from pathlib import Path


def shipped(path: str) -> Path:
    package = Path(__file__).parents[1]
    in_wheel = package / "_shipped"
    return (in_wheel if in_wheel.is_dir() else package.parent) / path


def ontology_path() -> Path:
    """The `graf:` vocabulary, as a Turtle file."""
    return shipped("ontology/graf.ttl")


def alignments_path() -> Path:
    return shipped("ontology/alignments.ttl")


def shapes_path() -> Path:
    """The SHACL shapes for LAF, as a Turtle file."""
    return shipped("shapes/laf.ttl")
