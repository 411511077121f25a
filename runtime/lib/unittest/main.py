"""usage: [-v | -q] [-f] [-b] [-k PATTERN] [NAME... | discover [-s FOLDER] [-p PATTERN] [-t TOP_FOLDER]]"""
from __future__ import annotations

import sys
from unittest.loader import defaultTestLoader
from unittest.runner import TextTestRunner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SWITCHES = {"-v": ("verbosity", 2), "--verbose": ("verbosity", 2), "-q": ("verbosity", 0), "--quiet": ("verbosity", 0),
             "-f": ("failfast", True), "--failfast": ("failfast", True), "-b": ("buffer", True),
             "--buffer": ("buffer", True)}
_DISCOVERY = {"-s": "start_dir", "-p": "pattern", "-t": "top_level_dir"}


class TestProgram:
    """Runs the tests that the command line names, or else those of a module."""

    def __init__(self, module: Any = "__main__", defaultTest: Any = None, argv: list[str] | None = None,
                 testRunner: Any = TextTestRunner, testLoader: Any = defaultTestLoader, exit: bool = True,
                 verbosity: int = 1, failfast: bool = False, buffer: bool = False) -> None:
        self.module = __import__(module, fromlist=["__name__"]) if isinstance(module, str) else module
        self._settings: dict[str, Any] = {"verbosity": verbosity, "failfast": failfast, "buffer": buffer}
        self._discovery = {"start_dir": "."}
        names = self._read_options((sys.argv if argv is None else argv)[1:], testLoader)
        names = names or ([defaultTest] if isinstance(defaultTest, str) else defaultTest)
        if module is None and (not names or names[0] == "discover"):
            self.test = testLoader.discover(**self._discovery | dict(zip(_DISCOVERY.values(), (names or [])[1:])))
        elif names:
            self.test = testLoader.loadTestsFromNames(names, self.module)
        else:
            self.test = testLoader.loadTestsFromModule(self.module)
        runner = testRunner or TextTestRunner
        self.result = result = (runner(**self._settings) if isinstance(runner, type) else runner).run(self.test)
        if exit:
            sys.exit(1 if not result.wasSuccessful() else 0 if result.testsRun or result.skipped else 5)

    def _read_options(self, arguments: list[str], loader: Any) -> list[str]:
        names = []
        while arguments:
            argument = arguments.pop(0)
            if argument in _SWITCHES:
                self._settings.update([_SWITCHES[argument]])
            elif argument in _DISCOVERY and arguments:
                self._discovery[_DISCOVERY[argument]] = arguments.pop(0)
            elif argument == "-k" and arguments:
                pattern = arguments.pop(0)
                pattern = pattern if "*" in pattern else f"*{pattern}*"
                loader.testNamePatterns = [*(loader.testNamePatterns or ()), pattern]
            elif argument.startswith("-"):
                wants_help = argument in ("-h", "--help")
                print(__doc__, file=sys.stdout if wants_help else sys.stderr)
                sys.exit(0 if wants_help else 2)
            else:
                names.append(argument.removeprefix("./").removesuffix(".py").replace("/", "."))
        return names


main = TestProgram
