"""Test cases, suites, and a runner that prints their results. There is no `mock`."""
from unittest.case import (FunctionTestCase, SkipTest, TestCase, addModuleCleanup, expectedFailure, skip, skipIf,
                           skipUnless)
from unittest.loader import TestLoader, defaultTestLoader
from unittest.main import TestProgram, main
from unittest.result import TestResult
from unittest.runner import TextTestResult, TextTestRunner
from unittest.suite import TestSuite

__all__ = ["FunctionTestCase", "SkipTest", "TestCase", "TestLoader", "TestProgram", "TestResult", "TestSuite",
           "TextTestResult", "TextTestRunner", "addModuleCleanup", "defaultTestLoader", "expectedFailure", "main",
           "skip", "skipIf", "skipUnless"]
