import sys

import package.inner.leaf as leaf
from package import *  # noqa: F403
from package import first

print(leaf.__name__, leaf.__package__, leaf.VALUE, first.second.first is first, exported, second.__name__)  # noqa: F405
for statement in ("import absent", "import package.absent", "import package.first.deeper", "from . import first",
                  "import package.broken", "from package.inner.leaf import absent"):
    try:
        exec(statement)
    except Exception as error:
        print(type(error).__name__, str(error).partition(" (")[0])
print(sorted(name for name in sys.modules if name.startswith("package")))
