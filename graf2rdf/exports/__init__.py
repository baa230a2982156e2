"""One-way exports to other vocabularies. Each says what it leaves out."""
