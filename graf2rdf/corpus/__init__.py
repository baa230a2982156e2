"""Any input as a corpus of documents, and the running of one task over each of them."""
