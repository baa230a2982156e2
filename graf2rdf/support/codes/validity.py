"""The codes of defects and of validation."""

NOTES: dict[str, str] = {}

WARNINGS: dict[str, str] = {
    "dangling-reference": "The reference is kept as written. Correct the id, or supply the file that holds it.",
    "wrong-reference": "The reference is kept. Point it at an element of the right kind.",
    "repeated-id": "Both elements are kept, and references go to the first. Give each its own id.",
    "missing-attribute": "The element is kept as it is. Add the attribute.",
    "bad-region": "The region is kept as written. Correct its anchors, or check --offsets.",
    "odd-date": "The date is kept as written. Write it as YYYY-MM-DD.",
    "odd-link": "The link is kept as text. Write a full address, such as https://example.org/.",
    "schema-not-read": "Its rules are not checked. Nothing is fetched: pass a local copy with --shapes.",
    "slow-engine": "pySHACL gives the same findings, but is far slower. Install the `shacl` package.",
}

ERRORS: dict[str, str] = {
    "bad-shapes": "Correct the shapes, or try the other --engine.",
}
