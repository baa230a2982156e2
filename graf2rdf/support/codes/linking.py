"""The codes of link-configs, and of queries for linked classes."""

NOTES: dict[str, str] = {
    "class-too-narrow": "Some of their words may be of that class. Ask for the wider one, or for the tags themselves.",
    "class-not-in-use": "The query finds nothing by it. `graf2rdf tagsets INPUT` shows what is linked.",
    "class-only-allowed": "Such a tag stands for other things too, so that pattern may find too much.",
}

WARNINGS: dict[str, str] = {
    "no-such-feature": "Check the --link-config against `graf2rdf info`.",
}
