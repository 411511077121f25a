"""Every public name that the modules of release 0.1.0 offer still exists. No name ever comes off the list.

A helper that one module merely imports from another is not on offer.
"""
import sys

missing = []
with open(__file__.removesuffix("py") + "txt") as listing:
    for word in listing.read().split():
        if word.endswith(":"):
            __import__(word[:-1])
            module = sys.modules[word[:-1]]
        elif not hasattr(module, word):
            missing.append(f"{module.__name__}.{word}")
print("missing:", missing)
