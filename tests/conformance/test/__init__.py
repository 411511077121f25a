"""Stands in for CPython's package `test`. Its modules are read where Debian installs them; only `support` is ours."""
__path__.append("/usr/lib/python3.11/test")  # noqa: F821
