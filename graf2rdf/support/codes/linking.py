"""The codes of link-configs, and of queries for linked classes."""

NOTES: dict[str, str] = {
    "class-only-allowed": "Such a tag stands for other things too, so that pattern may find too much.",
}

WARNINGS: dict[str, str] = {
    "no-such-feature": "Check the --link-config against `graf2rdf info`.",
}
