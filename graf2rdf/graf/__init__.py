"""GrAF, the XML pivot format of ISO 24612: finding a corpus's files, reading and writing them."""
