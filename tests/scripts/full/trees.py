"""ast in both directions, tokenize, codeop and marshal."""
import ast
import codeop
import io
import marshal
import tokenize

SOURCE = '''\
@decorate
async def f[T: int](a, /, b=2, *c, d: "é" = ..., **e) -> T:  # A comment.
    match [x async for x in a if x], {**e, 1: 2j}:
        case [1, *rest] | {"k": rest} if not rest: return f"{a!r:>{b}d} {{}}"

    try: del a.b[1:2, ::3]
    except* (A, B) as g: raise X \\
        from None
'''
tree = ast.parse(SOURCE)
print(ast.dump(tree, include_attributes=True), ast.unparse(tree), sep="\n")
print(compile(tree, "<f>", "exec") == compile(SOURCE, "<f>", "exec"))
for token in tokenize.generate_tokens(io.StringIO(SOURCE + "x = 'a' $ 09\r\n# End").readline):
    print(tokenize.tok_name[token.type], repr(token.string), *token.start, *token.end, end="; ")
print()


def located(body):
    return ast.fix_missing_locations(ast.Expression(body))


print(eval(compile(located(ast.BinOp(ast.Name("@odd"), ast.Add(), ast.Constant((1, (2 + 3j, b""))))), "", "eval"),
           {"@odd": (0,)}))
# Werkzeug's routes put any expression in a JoinedStr.
width = ast.FormattedValue(ast.Constant(7), -1, ast.JoinedStr([ast.Name("spec")]))
for body in ast.JoinedStr([ast.Constant("/"), ast.Name("spec"), width]), ast.JoinedStr([ast.Name("spec")]), width:
    print(eval(compile(located(body), "", "eval"), {"spec": "03"}))
module = ast.parse("from __future__ import annotations\nx: f'{a:b}'")
module.body[1].annotation.values[0].format_spec = ast.Constant("c")
namespace = {}
exec(compile(ast.fix_missing_locations(module), "", "exec"), namespace)
print(namespace["__annotations__"])
endless = ast.UnaryOp(ast.Not(), None, lineno=1, col_offset=0)
endless.operand = endless
for bad in [ast.Expression(ast.Constant(1)), located(ast.Constant([])), located(ast.Name("x", ast.Store())),
            located(ast.Pass()), located(ast.BoolOp(ast.And(), [])), located(ast.Name(5)), ast.Expression(endless),
            ast.Module([], []), located(ast.Dict([None], []))]:
    try:
        compile(bad, "", "eval")
    except (TypeError, ValueError, RecursionError) as error:
        print(type(error).__name__, end=" ")
print()
print([codeop.compile_command(text) is None for text in ("1 +\\", "(", "if x:", "if x:\n 1", "if x:\n 1\n", "x")])

shared = [1.5]
value = {"a": (None, True, -2**70, 2**31, "é\ud800", b"b", 1j, ...), 2: [shared, shared], 3: frozenset([4])}
copy = marshal.loads(marshal.dumps(value))
print(copy == value, copy[2][0] is copy[2][1], marshal.loads(b"\xa9\x02\xe9\x01\x00\x00\x00\xda\x01a"))
print(eval(marshal.loads(marshal.dumps(compile("[n * n for n in range(3)] + [lambda: 0][:0]", "", "eval")))))
data = marshal.dumps(value)
for size in range(len(data)):
    try:
        marshal.loads(data[:size])
        print("accepted", size)
    except EOFError:
        pass


class Stream:
    """It cannot seek, and counts its reads."""

    def __init__(self, content):
        self.file, self.reads = io.BytesIO(content), 0

    def read(self, size):
        self.reads += 1
        return self.file.read(size)

    def readinto(self, target):
        return self.file.readinto(target)


stream = Stream(data + marshal.dumps(bytes(50_000)) + b"rest")
print(marshal.load(stream) == value, len(marshal.load(stream)), stream.reads < len(data), stream.read(9))

# Style checkers rely on each line being read no sooner than its tokens are wanted.
lines = iter(["if a:\n", "    b = [1,  # One.\n", "\n", *["         (2,\n", "3),\n"] * 20, "         '''a\n", "b\n",
              "c''', f'''{x:{w}}\n", "{y}\\N{EM DASH}1'''] + \\\n", "    z\n", "c\n"])
read = []
for token in tokenize.generate_tokens(lambda: read.append(None) or next(lines)):
    print(f"{token.string!r}@{token.start[0]}/{len(read)}", end=" ")
print()
