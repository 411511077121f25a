"""Shows the full library's differences from CPython (docs/language.md). The expected output is Longhand's own."""
from transcript import run

run(r"""
import ast, gc, os, socket, sys, types, warnings
import ssl
hasattr(sys, "monitoring"), sys.flags.utf8_mode, os.__file__, hasattr(socket, "AF_NETLINK")
def traced():
    try:
        pass
    finally:
        return 1
def watch(frame, event, argument):
    lines.append(frame.f_lineno - frame.f_code.co_firstlineno)
    return watch
lines = []; sys.settrace(watch); traced(); sys.settrace(None); lines
sys._getframe().f_lineno = 1
ast.dump(ast.parse("(x := 1 + 2)", mode="eval", feature_version=(3, 7), optimize=1).body.value)
ast.parse("x = 1  # type: int", type_comments=True).body[0].type_comment
traced.__code__.replace(co_code=b"\0\0")
heard = []; sys.addaudithook(lambda event, arguments: heard.append(event)); exec(""); sys.audit("mine"); heard
gc.callbacks.append(print); gc.collect() >= 0
with warnings.catch_warnings(action="error"): eval("lines is 1")
class Box[__T]: item = __T
import multiprocessing; multiprocessing.get_context("spawn").Lock()
""")
