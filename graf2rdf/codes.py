"""Every diagnostic code, by severity, with its advice. Codes are public: never rename one."""

#: Nothing is wrong, but a user would want to know.
NOTES = {
    "not-graf": "Such files are not converted, and do not come back. Keep them beside the corpus.",
    "media-referenced": "Recordings and images are referenced, not copied. Keep them beside the corpus.",
    "formula-defused": "A spreadsheet would have run them as formulas. TSV and JSON have the exact values.",
    "tagset-chosen": "--link-config overrides a choice.",
    "tagset-not-chosen": "To link it all the same, name its tagset with --link-config.",
    "unmatched-values": "`graf2rdf tagsets INPUT` counts them, and --link-config can map them.",
    "draft-upgraded": "The file is written back as GrAF 1.0.",
}

#: A defect that is carried, or something left out. `--strict` makes these fatal.
WARNINGS = {
    "dangling-reference": "The reference is kept as written. Correct the id, or supply the file that holds it.",
    "wrong-reference": "The reference is kept. Point it at an element of the right kind.",
    "ambiguous-reference": "Name the file that is meant in a dependsOn element.",
    "shadowed-ids": "Check the choice. Ids that are unique in the whole document leave no doubt.",
    "repeated-id": "Both elements are kept, and references go to the first. Give each its own id.",
    "missing-attribute": "The element is kept as it is. Add the attribute.",
    "bad-region": "The region is kept as written. Correct its anchors, or check --offsets.",
    "absent-file": "Supply the file, or take its entry out of the header.",
    "unlisted-file": "The file is converted. List it in a document header to settle where it belongs.",
    "listed-twice": "The file is converted once, with the first entry that lists it.",
    "unreadable-file": "The file is left out. If it is meant to be GrAF, repair it.",
    "outside-root": "It is not read, since its content would be published. Move it inside, or widen --root.",
    "odd-date": "The date is kept as written. Write it as YYYY-MM-DD.",
    "odd-link": "The link is kept as text. Write a full address, such as https://example.org/.",
    "undecodable-text": "It travels as bytes, with no derived text. Name its encoding with --text-encoding.",
    "suspect-offsets": "Check what the anchors count, and set --offsets.",
    "group-not-understood": "The member is kept, but selects nothing. Only @name='value' is evaluated.",
    "doctype-dropped": "Its entities are expanded, but the declaration does not come back.",
    "dialect-loss": "Convert without --dialect to keep it.",
    "schema-not-read": "Its rules are not checked. Nothing is fetched: pass a local copy with --shapes.",
    "slow-engine": "pySHACL gives the same findings, but is far slower. Install the `shacl` package.",
    "nothing-aligned": "`graf2rdf info` lists the layers.",
    "not-derived": "The query may find nothing. Load the corpus again with that option.",
    "no-context": "Its concordance is empty. Give --kwic a node, region or annotation of a text.",
    "foreign-statements": "GrAF has no place for other vocabularies. Keep the RDF if you need them.",
    "unwritable-statements": "These statements are left out. See docs/mapping.md for what the XML can hold.",
    "unwritable-reference": "Read again, the id would find another element. Give the target an id of its own.",
}

#: Each case of these says something new, so all are shown.
ALL_SHOWN = {"tagset-chosen", "tagset-not-chosen", "unmatched-values"}

#: The job, or one document of it, could not be done.
ERRORS = {
    "no-input": "Check the path.",
    "no-corpus": "Give a folder of GrAF files, one of its headers or annotation files, or RDF made from them.",
    "unreadable": "Check the file and its permissions.",
    "ill-formed-xml": "Repair the file, or pass --keep-going to convert the other documents.",
    "ill-formed-rdf": "Repair the file, or export it again.",
    "bad-encoding": "Save the file as UTF-8, or declare its encoding in the XML declaration.",
    "pre-standard": "This format from before ISO 24612 is not read. Use a GrAF 1.0 release of the corpus.",
    "over-limit": "See docs/limits.md.",
    "newer-format": "Upgrade graf2rdf.",
    "unsafe-path": "A graf:path must be relative, and stay inside the output folder.",
    "path-clash": "Give each file a graf:path of its own, or convert the corpora one by one.",
    "not-xml": "XML 1.0 cannot hold this. Correct it in the RDF.",
    "unencodable-text": "Change the text's graf:encoding to utf-8.",
    "bad-shapes": "Correct the shapes, or try the other --engine.",
    "bad-store": "Load the corpus again, into a new folder.",
    "store-locked": "Stop the other program, or wait until it has finished.",
    "bad-query": "Correct the query.",
    "service-refused": "Federated queries are never run. Load the other data into the store.",
    "query-stopped": "Ask for less, or raise the server's --timeout.",
    "server-busy": "Try again in a moment.",
    "not-acceptable": "Name one of those in the Accept header.",
    "cannot-listen": "Choose another --port.",
    "missing-extra": "Install it from the folder of graf2rdf.",
    "bad-tagset": "See docs/linking.md.",
    "bad-option": "See --help.",
    "output-exists": "Pass --force to replace it.",
    "unsafe-output": "Choose another place for the output.",
    "cannot-write": "Earlier output is untouched. Check the free space and the permissions.",
    "worker-died": "It may have run out of memory. Earlier output is untouched. Try --jobs 1.",
    "strict": "Mend the defects, or leave out --strict to carry them.",
}
