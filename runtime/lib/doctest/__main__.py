"""usage: longhand -m doctest [-v] [-f] [-o OPTION] FILE..."""
import doctest
import os
import sys


def main(arguments: list[str]) -> int:
    flags, verbose, paths = 0, False, []
    while arguments:
        argument = arguments.pop(0)
        if argument in ("-v", "--verbose"):
            verbose = True
        elif argument in ("-f", "--fail-fast"):
            flags |= doctest.FAIL_FAST
        elif argument in ("-o", "--option") and arguments and arguments[0].isupper() and hasattr(doctest, arguments[0]):
            flags |= getattr(doctest, arguments.pop(0))
        else:
            paths.append(argument)
    if not paths or any(path.startswith("-") for path in paths):
        print(__doc__, file=sys.stderr)
        return 2
    for path in paths:
        if path.endswith(".py"):
            sys.path.insert(0, os.path.dirname(path))
            results = doctest.testmod(__import__(os.path.basename(path)[:-3]), verbose=verbose, optionflags=flags)
        else:
            results = doctest.testfile(path, module_relative=False, verbose=verbose, optionflags=flags)
        if results.failed:
            return 1
    return 0


sys.exit(main(sys.argv[1:]))
