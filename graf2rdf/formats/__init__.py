"""The table of formats, and a folder for each. Nothing outside this package names a format."""
