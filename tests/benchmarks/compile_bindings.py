"""How long a file of 100 bindings takes to compile, with Longhand and with pybind11.

usage: compile_bindings.py [COMPILER_OPTION...]

The file has 60 functions and 40 methods, with 49 lists of parameters. Each figure is the best of three, taken in turn.
"""
import itertools
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TYPES = ["int", "double", "bool", "long", "float", "const std::string&", "const std::vector<int>&"]


def bindings():
    pairs = itertools.cycle(itertools.product(TYPES, TYPES))
    lines = [f'module.def("f{n}", []({", ".join(next(pairs))}) {{ return {n}; }});' for n in range(60)]
    return "\n".join(lines + [f'thing.def("m{n}", [](Thing&, {", ".join(next(pairs))}) {{ return {n}; }});'
                              for n in range(40)])


def seconds_for(command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


python_flags = subprocess.check_output(["pkg-config", "--cflags", "python3"], text=True).split()
sides = {
    "Longhand": ([f"-I{ROOT}/runtime/include"], "#include <longhand/longhand.hpp>\nstruct Thing {};\n"
                 'void bind(longhand::Module module) {\nauto thing = module.bind<Thing>("Thing");\n'),
    "pybind11": (python_flags, "#include <pybind11/pybind11.h>\n#include <pybind11/stl.h>\nstruct Thing {};\n"
                 'void bind(pybind11::module_ module) {\npybind11::class_<Thing> thing(module, "Thing");\n'),
}
best = {}
with tempfile.TemporaryDirectory() as folder:
    for _, (name, (flags, head)) in itertools.product(range(3), sides.items()):
        source = Path(folder, f"{name}.cpp")
        source.write_text(head + bindings() + "\n}\n")
        seconds = seconds_for(["c++", "-std=c++20", "-fvisibility=hidden", *(sys.argv[1:] or ["-O2"]), *flags, "-c",
                               source, "-o", Path(folder, "object.o")])
        best[name] = min(best.get(name, seconds), seconds)
print(f"| Compiling 100 bindings | {best['Longhand']:.1f} s | | {best['pybind11']:.1f} s |")
