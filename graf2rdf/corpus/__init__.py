"""Opens any input as a corpus of documents, and selects from it."""
