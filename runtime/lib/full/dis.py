"""Shows Longhand's register bytecode, through the interface of CPython's `dis`.

An instruction's offset is twice its index, as in f_lasti. `r3` is a register, and `r3!` one that is read for the last
time. `python -m dis FILE` lists a file.
"""
from __future__ import annotations

import sys
from collections import namedtuple
from opcode import *  # noqa: F401, F403
from opcode import __all__ as _opcode_names, hasname, opname

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

__all__ = ["Bytecode", "Instruction", "code_info", "dis", "disassemble", "disco", "distb", "findlinestarts",
           "get_instructions", "show_code", *_opcode_names]

COMPILER_FLAG_NAMES = {1 << bit: name for bit, name in enumerate(
    "OPTIMIZED NEWLOCALS VARARGS VARKEYWORDS NESTED GENERATOR NOFREE COROUTINE ITERABLE_COROUTINE ASYNC_GENERATOR"
    .split())}
Positions = namedtuple("Positions", "lineno end_lineno col_offset end_col_offset", defaults=(None, None, None, None))
Instruction = namedtuple(
    "Instruction",
    "opname opcode arg argval argrepr offset starts_line line_number is_jump_target jump_target positions")


def _code_of(subject: Any) -> Any:
    subject = getattr(subject, "__func__", subject)
    for attribute in "__code__", "gi_code", "ag_code", "cr_code":
        subject = getattr(subject, attribute, subject)
    if isinstance(subject, str):
        try:
            return compile(subject, "<disassembly>", "eval")
        except SyntaxError:
            return compile(subject, "<disassembly>", "exec")
    if not hasattr(subject, "co_code"):
        raise TypeError(f"don't know how to disassemble {type(subject).__name__} objects")
    return subject


def findlinestarts(code: Any) -> Iterator[tuple[int, int]]:
    """The offset at which each run of a line's instructions starts, and that line."""
    return ((start, line) for start, _, line in code.co_lines())


def get_instructions(x: Any, *, first_line: int | None = None, show_caches: object = None,
                     adaptive: bool = False) -> Iterator[Instruction]:
    """With `adaptive`, each has the special form that it has taken by now."""
    code = _code_of(x)
    shift = 0 if first_line is None else first_line - code.co_firstlineno
    rows = __import__("_opcode").instructions(code, adaptive)
    targets = {target for *_, target in rows}
    starts = dict(findlinestarts(code))
    for index, ((number, text, constant, target), position) in enumerate(zip(rows, code.co_positions())):
        offset = None if target is None else 2 * target
        argument = (code.co_names.index(constant[0]) if number in hasname and constant and constant[0] in code.co_names
                    else None)
        yield Instruction(opname[number], number, argument, constant[0] if constant else offset, text, 2 * index,
                          2 * index in starts, position[0] + shift, index in targets, offset, Positions(*position))


def _listing(code: Any, current: int | None, first_line: int | None, adaptive: bool) -> str:
    return "".join(
        f"{item.line_number if item.starts_line else '':>4} {'-->' if item.offset == current else '':3} "
        f"{item.offset // 2:>4}  {item.opname:<20} {item.argrepr}".rstrip() + "\n"
        for item in get_instructions(code, first_line=first_line, adaptive=adaptive))


def disassemble(co: Any, lasti: int = -1, *, file: Any = None, adaptive: bool = False, **_: object) -> None:
    """Lists one code object, with an arrow at the offset `lasti`."""
    print(_listing(co, lasti, None, adaptive), end="", file=file)


disco = disassemble


def distb(tb: Any = None, **options: Any) -> None:
    """Lists the code in which a traceback, by default the last one, ended."""
    if tb is None:
        if not hasattr(sys, "last_exc"):
            raise RuntimeError("no last traceback to disassemble")
        tb = sys.last_exc.__traceback__
        while tb.tb_next:
            tb = tb.tb_next
    disassemble(tb.tb_frame.f_code, tb.tb_lasti, **options)


def dis(x: Any = None, *, file: Any = None, depth: int | None = None, **options: Any) -> None:
    """Lists a function, a generator, code or source, with the code inside it; or all that a class or module has."""
    if x is None:
        return distb(file=file, **options)
    if isinstance(x, (type, type(sys))):
        for name, member in sorted(vars(x).items()):
            if hasattr(getattr(member, "__func__", member), "__code__") or isinstance(member, type):
                print(f"Disassembly of {name}:", file=file)
                dis(member, file=file, depth=depth, **options)
                print(file=file)
        return
    code = _code_of(x)
    disassemble(code, file=file, **options)
    for inner in code.co_consts if depth is None or depth > 0 else ():
        if hasattr(inner, "co_code"):
            print(f"\nDisassembly of {inner!r}:", file=file)
            dis(inner, file=file, depth=depth and depth - 1, **options)


def pretty_flags(flags: int) -> str:
    return ", ".join(COMPILER_FLAG_NAMES.get(1 << bit, hex(1 << bit)) for bit in range(32) if flags >> bit & 1) or "0x0"


def code_info(x: Any) -> str:
    """A code object's counts, flags, constants and names, as text."""
    code = _code_of(x)
    facts = {"Name": code.co_name, "Filename": code.co_filename, "Argument count": code.co_argcount,
             "Positional-only arguments": code.co_posonlyargcount, "Kw-only arguments": code.co_kwonlyargcount,
             "Number of locals": code.co_nlocals, "Stack size": code.co_stacksize, "Flags": pretty_flags(code.co_flags)}
    lines = [f"{title + ':':<18} {value}" for title, value in facts.items()]
    for title, items in (("Constants", map(repr, code.co_consts)), ("Names", code.co_names),
                         ("Variable names", code.co_varnames), ("Free variables", code.co_freevars),
                         ("Cell variables", code.co_cellvars)):
        if rows := [f"{index:4}: {item}" for index, item in enumerate(items)]:
            lines += [title + ":", *rows]
    return "\n".join(lines)


def show_code(co: Any, *, file: Any = None) -> None:
    print(code_info(co), file=file)


class Bytecode:
    """The instructions of a function, a generator, code or source."""

    def __init__(self, x: Any, *, first_line: int | None = None, current_offset: int | None = None,
                 adaptive: bool = False, **_: object) -> None:
        self.codeobj = _code_of(x)
        self.first_line = self.codeobj.co_firstlineno if first_line is None else first_line
        self.current_offset, self.adaptive = current_offset, adaptive

    @classmethod
    def from_traceback(cls, tb: Any, **options: Any) -> Bytecode:
        while tb.tb_next:
            tb = tb.tb_next
        return cls(tb.tb_frame.f_code, current_offset=tb.tb_lasti, **options)

    def __iter__(self) -> Iterator[Instruction]:
        return get_instructions(self.codeobj, first_line=self.first_line, adaptive=self.adaptive)

    def info(self) -> str:
        return code_info(self.codeobj)

    def dis(self) -> str:
        return _listing(self.codeobj, self.current_offset, self.first_line, self.adaptive)


if __name__ == "__main__":
    _path = sys.argv[1] if len(sys.argv) > 1 else "<stdin>"
    with open(_path if len(sys.argv) > 1 else 0, "rb") as _file:
        dis(compile(_file.read(), _path, "exec"))
