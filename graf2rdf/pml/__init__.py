"""The Prague Markup Language, to and from the LAF model. docs/pml.md describes the mapping."""
