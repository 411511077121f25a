for source in [
    "return", "yield", "await x", "def f(): await x", "break", "for x in y:\n def f(): continue", "nonlocal x",
    "def f(): nonlocal x", "def f(x): global x", "def f():\n x = 1\n global x", "def f():\n print(x)\n nonlocal x",
    "def f(a, a): pass", "f(a=1, a=2)", "*a = b", "*a, *b = c", "x = *a", "__debug__ = 1", "def f(): from a import *",
    "try: pass\nexcept: pass\nexcept E: pass", "for x in y:\n try: pass\n except* E: break",
    "[(x := 1) for x in y]", "[x for x in (y := 1)]", "class C: [(y := 1) for x in z]", "def f(): [(yield) for x in y]",
    "async def f():\n yield\n return 1", "async def f(): yield from x", "def f():\n async with x: pass",
    "def f(): [x async for x in y]", "x = 1\nfrom __future__ import annotations", "from __future__ import nothing",
    "match x:\n case a: pass\n case b: pass", "match x:\n case [a, a]: pass", "match x:\n case [a] | [b]: pass",
    "match x:\n case {1: a, 1.0: b}: pass", "match x:\n case C(a=1, a=2): pass", "def f[T, T](): pass",
    "def f[T=int, U](): pass", "type X = (yield)",
]:
    try:
        compile(source, "text", "exec")
        print("accepted:", source)
    except SyntaxError as error:
        print(error.lineno, error.offset, error.msg)
