"""Everything about stores, local and outside. Each document is a named graph."""
