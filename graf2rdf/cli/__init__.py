"""The command line: arguments, progress and printing. It has no logic of its own."""
