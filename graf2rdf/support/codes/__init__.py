"""Every diagnostic code, by severity, with its advice. Codes are public: never rename one."""

from graf2rdf.support.codes import conversion, linking, stores, validity

#: Nothing is wrong, but a user would want to know.
NOTES = conversion.NOTES | linking.NOTES | stores.NOTES | validity.NOTES
#: A defect that is carried, or something left out. `--strict` makes these fatal.
WARNINGS = conversion.WARNINGS | linking.WARNINGS | stores.WARNINGS | validity.WARNINGS
#: The job, or one document of it, could not be done.
ERRORS = conversion.ERRORS | stores.ERRORS | validity.ERRORS

#: Each case of these says something new, so all are shown.
ALL_SHOWN = {"tagset-chosen", "tagset-not-chosen", "unmatched-values"}
