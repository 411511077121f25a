"""longhand -m unittest"""
import unittest

unittest.main(module=None)
