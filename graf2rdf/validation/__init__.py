"""Checks a corpus against SHACL shapes, which are the only statement of the rules."""
