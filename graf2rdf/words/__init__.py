"""Which nodes are words and sentences, and what their lemmas, tags and heads are. Nothing else guesses."""
