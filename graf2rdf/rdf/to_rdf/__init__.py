"""From the model to triples. docs/mapping.md describes the result."""
