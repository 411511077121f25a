"""The import protocol, beside the native search that usually stands in for it."""
import os
import sys
import zipfile

os.makedirs("first/shared")
os.makedirs("second/shared")
os.makedirs("first/package")
for path, text in {"first/shared/one.py": "value = 1", "second/shared/two.py": "value = 2",
                   "first/plain.py": "value = 3", "first/package/__init__.py": "",
                   "first/package/data.txt": "a resource",
                   "first/package/__main__.py": "print('run as', __name__, __spec__.name)"}.items():
    with open(path, "w") as file:
        file.write(text)
with zipfile.ZipFile("bundle.zip", "w") as bundle:
    bundle.writestr("zipped/__init__.py", "from . import inner")
    bundle.writestr("zipped/inner.py", "value = 4")
    bundle.writestr("demo-1.5.dist-info/METADATA", "Name: demo\nVersion: 1.5\n")
sys.path += map(os.path.abspath, ["first", "second", "bundle.zip"])
sys.dont_write_bytecode = True

plain = __import__("plain")
print(plain.__spec__.name, plain.__spec__.origin == plain.__file__, type(plain.__loader__).__name__)
shared = __import__("shared.one") and __import__("shared.two")
print(shared.one.value, shared.two.value, len(shared.__path__), __import__("zipped").inner.value)


def use_importlib():
    import importlib.abc
    import importlib.metadata
    import importlib.resources
    import importlib.util
    import pkgutil
    import runpy

    print(isinstance(os.__spec__, importlib.machinery.ModuleSpec), sys.__spec__.origin,
          importlib.reload(plain) is plain)
    print(importlib.resources.files("package").joinpath("data.txt").read_text(), importlib.metadata.version("demo"))
    runpy.run_module("package", run_name="__main__")
    print(importlib.util.find_spec("absent"), importlib.util.find_spec("email.mime").submodule_search_locations != [])
    print([name for _, name, _ in pkgutil.iter_modules(importlib.import_module("json").__path__)])

    class Finder(importlib.abc.MetaPathFinder, importlib.abc.Loader):
        def find_spec(self, name, path, target=None):
            return importlib.util.spec_from_loader(name, self) if name in ("invented", "colorsys") else None

        def exec_module(self, module):
            module.value = "from the finder"

    sys.meta_path.append(Finder())
    print(__import__("invented").value, hasattr(__import__("colorsys"), "value"))
    del sys.modules["colorsys"]
    sys.meta_path.insert(0, sys.meta_path.pop())
    print(__import__("colorsys").value)
    try:
        __import__("absent")
    except ImportError as error:
        print(error, error.__traceback__.tb_next)


use_importlib()
