"""Source, a NUL, and edits of four bytes each: all that a script can do to code, short of forging its seal."""
import marshal
import sys
import types
import warnings

warnings.simplefilter("ignore")


class Text(str):
    pass


def values():
    return [None, 0, -1, 2**40, 2**70, 1.5, True, "", "a", "__class__", "\udc80", Text("a"), b"a", bytearray(1), (),
            ("a", 1), (1, 2, 3), [], [1], {}, {1: 2}, {1}, slice(1), int, len, KeyError(), iter("ab"), types.CellType()]


def family(code):
    return [code] + [inner for each in code.co_consts if isinstance(each, types.CodeType) for inner in family(each)]


def with_member(code, old, new):
    if code is old:
        return new
    if not isinstance(code, types.CodeType):
        return code
    return code.replace(co_consts=tuple(with_member(each, old, new) for each in code.co_consts))


def with_constant(code, index, value):
    constants = list(code.co_consts)
    constants[index % len(constants)] = value
    return code.replace(co_consts=tuple(constants))


def run_apart(code, how, value):
    cells = tuple(types.CellType(value) for _ in code.co_freevars)
    function = types.FunctionType(code, {}, closure=cells)
    match how % 3:
        case 0: result = function(*[value] * (code.co_argcount))
        case 1: result = exec(code, {}, closure=cells or None)
        case 2: result = __build_class__(function, "Made")
    if hasattr(result, "send"):
        result.send(None)
        result.send(value)


def overwriter(count, which, value):
    def trace(frame, event, argument):
        nonlocal count
        frame.f_trace_opcodes = True
        if frame.f_code.co_filename == "<fuzz>" and (count := count - 1) <= 0 and (names := list(frame.f_locals)):
            frame.f_locals[names[which % len(names)]] = value
        return trace if count > -8 else None
    return trace


def edit(code, how, which, where, what):
    members, choices = family(code), values()
    member, value = members[which % len(members)], choices[what % len(choices)]
    match how % 7:
        case 0: return with_member(code, member, with_constant(member, where, value))
        case 1: return with_member(code, member, with_constant(member, where, members[what % len(members)]))
        case 2: return with_member(code, member, member.replace(co_flags=member.co_flags ^ 1 << where % 10))
        case 3:
            field = "co_" + ("name", "qualname", "filename", "firstlineno")[where % 4]
            return with_member(code, member, member.replace(**{field: value}))
        case 4: return marshal.loads(marshal.dumps(code))
        case 5: run_apart(member, where, value)
        case 6:
            sys.settrace(overwriter(where, which, value))
            exec(code, {})
    return code


def attempt(action, *arguments):
    try:
        return action(*arguments)
    except BaseException as error:
        assert type(error) is not SystemError
    finally:
        sys.settrace(None)


def check(data):
    source, _, edits = data.partition(b"\0")
    code = b"SystemError" not in source and attempt(compile, source, "<fuzz>", "exec")
    if code:
        for start in range(0, len(edits) - 3, 4):
            code = attempt(edit, code, *edits[start:start + 4]) or code
        attempt(exec, code, {})
