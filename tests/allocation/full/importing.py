"""Making each native module."""
import _imp
import sys
import types

from failing import survives

for name in sys.builtin_module_names:
    description = types.SimpleNamespace(name=name)
    survives(lambda: _imp.create_builtin(description).__name__)
