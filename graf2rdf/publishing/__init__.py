"""A corpus as a folder of linked open data for any static web host."""
