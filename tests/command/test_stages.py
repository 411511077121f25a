import copy
import json
import os
import pty
import random
import re
import subprocess

from support import LONGHAND, CommandTest

EVERYTHING = r'''
import os.path as p, sys
from math import pi as half, e
type Pair[T: int, *Rest, **Spec = [int]] = tuple[T, T]
@(lambda f, /, *a, k=1, **z: f)
def f[T](a: int, b=2, /, c=3, *d, g, h=4, **i) -> None:
    global w
    def inner():
        nonlocal a
        a += yield
        yield from d
    return [x for x in d if x], {x: y for x, y in i}, {*d}, (x for x in d)
async def g():
    async with a as (b, c), d:
        async for e in await f: del e, a.b, [c[1:2, ::3]]
class C(object, metaclass=type):
    x, *y = z = 1, 2.5, 3j, b"\xff", "\ud800", ..., None, True, 2**80, 18446744073709551616, 1e999
    v: int = -1
try:
    assert not C.x < 0 <= 1 or 1 and 2, "no"
    raise ValueError from None
except* ValueError as group: pass
else: pass
finally: pass
while (n := 1): break
match {"k": [1, 2]}:
    case {"k": [1 | -2 + 1j, *rest], **more} if rest: print(rest, f"{rest!r:>{n + 6}} {n=} {{", {**more, 1: 2})
    case C(None, y=p.sep) as whole: pass
    case _: pass
if n > 1: pass
elif n: print(C.z, "a" if n else "b", *[1], sep="|")
'''


class Stages(CommandTest):
    def dump(self, stage, source, form="json"):
        status, output, errors = self.run_command("--dump", stage, "--format", form, given=source.encode())
        self.assertEqual((status, errors), (0, ""))
        return json.loads(output) if form == "json" else output

    def feed(self, stage, document, *options):
        return self.run_command("--from", stage, *options, given=json.dumps(document).encode())

    def test_text_forms(self):
        self.assertEqual(self.dump("tokens", "x=1", "text").split(),
                         "1:0-1:1 NAME 'x' 1:1-1:2 OP '=' 1:2-1:3 NUMBER '1' 1:3-1:4 NEWLINE 1:3-1:3 ENDMARKER".split())
        self.assertEqual(self.dump("ast", "print", "text"),
                         "Module(\n   body=[\n      Expr(\n         value=Name(id='print', ctx=Load()))])\n")
        symbols = self.dump("symbols", "def f(a):\n    return lambda: a + b\n", "text")
        self.assertRegex(symbols, r"(?s)function f \(line 1\)\n +a +cell +parameter.*a +free +used\n +b +global")
        listing = self.dump("bytecode", "print(x in {'b', 'c', 'a'})", "text")
        self.assertRegex(listing, r"(?s)# 1: print\(x in.*Contains .*frozenset\(\{'a', 'b', 'c'\}\)")

    def test_scopes_and_instructions_have_ranges(self):
        source = "def f(a):\n    a + 1\n"
        self.assertEqual([scope["range"] for scope in self.dump("symbols", source)["scopes"]], [None, [1, 0, 2, 9]])
        instructions = self.dump("bytecode", source)["code"]["functions"][0]["instructions"]
        self.assertEqual((instructions[0]["range"], instructions[-1]["range"]), ([2, 4, 2, 9], None))

    def test_graphs(self):
        self.assertIn('n2 -> n4 [label=" right"]', self.dump("ast", 'a + "\\""', "dot"))
        graph = self.dump("bytecode", EVERYTHING, "dot")
        boxes = set(re.findall(r"^ +(f\d+b\d+) \[", graph, re.MULTILINE))
        self.assertLessEqual(set(re.findall(r"-> (f\d+b\d+)", graph)), boxes)
        self.assertIn("style=dashed", graph)

    def test_each_stage_runs_as_its_source_does(self):
        chain = "x = 1500\nif x == 0: pass\n" + "".join(f"elif x == {n}: print({n})\n" for n in range(1, 2000))
        for source in (EVERYTHING, "def f(x: 1 + 1): pass\nprint(f.__annotations__)\n", "", chain):
            expected = self.run_command("-", given=source.encode())
            self.assertEqual(expected[0], 0, expected[2])
            for stage in ("tokens", "ast"):
                text = self.run_command("--dump", stage, "--format=json", given=source.encode())[1]
                self.assertEqual(self.run_command("--from", stage, given=text.encode()), expected)

    def test_a_bad_tree_is_named(self):
        name = {"_type": "Name", "id": "x"}
        for value, complaint in (
                ({"_type": "Pass"}, "tree.body[0].value: expected an expression, not 'Pass'"),
                ({"_type": "BinOp", "left": name, "op": "Plus", "right": name}, "value.op: expected one of Add Sub"),
                ({"_type": "BinOp", "left": name, "op": "Add"}, "BinOp lacks its field 'right'"),
                ({**name, "name": "y"}, "Name has no field 'name'"),
                ({**name, "id": "1x"}, "value.id: expected a name"),
                ({**name, "ctx": "Store"}, "tree.body[0]: Expr has a child whose ctx should be Load"),
                ({"_type": "Constant", "value": {"int": "x"}}, "value.value: expected a constant"),
                ({"_type": "Compare", "left": name, "ops": ["Lt"]}, "needs an operator for each comparator")):
            tree = {"_type": "Module", "body": [{"_type": "Expr", "value": value}]}
            status, _, errors = self.feed("ast", {"version": 1, "tree": tree})
            self.assertEqual(status, 1)
            self.assertIn(complaint, errors)
        self.assertIn('"version": 1', self.feed("ast", {"version": 2, "tree": {}})[2])
        self.assertIn("not JSON", self.run_command("--from", "ast", given=b"{")[2])

    def test_a_bad_token_is_named(self):
        for token, complaint in (({"kind": "WORD"}, "tokens[2]: expected an object"),
                                 ({"kind": "NUMBER", "text": "y"}, "tokens[2]: NUMBER 'y' cannot stand here"),
                                 ({"kind": "STRING", "text": "'open"}, "tokens[2]: unterminated string"),
                                 ({"kind": "OP", "text": "*"}, "SyntaxError")):
            document = self.dump("tokens", "x = 1")
            document["tokens"][2] = token
            self.assertIn(complaint, self.feed("tokens", document)[2])

    def test_damaged_stages_never_crash(self):
        chance = random.Random(int(os.environ.get("LONGHAND_SEED", 1)))

        def places(data):
            for key in range(len(data)) if isinstance(data, list) else data if isinstance(data, dict) else ():
                if key != "range":
                    yield data, key
                    yield from places(data[key])

        for stage in ("ast", "ast", "ast", "tokens"):
            original = self.dump(stage, EVERYTHING)
            for _ in range(150):
                document = copy.deepcopy(original)
                spots = list(places(document))
                holder, key = chance.choice(spots)
                alike = [each[place] for each, place in spots if isinstance(each[place], type(holder[key]))]
                holder[key] = copy.deepcopy(chance.choice(alike if chance.random() < 0.8 else [None, [], 0, "", {}]))
                status, _, errors = self.feed(stage, document, "--timeout", "2")
                self.assertIn(status, (0, 1, 3), json.dumps(holder)[:400])
                self.assertNotIn("<library>/_course", errors)

    def test_check_reports_each_error_once(self):
        source = ("def f(x)\n    return x +\nif x = 1:\n    print 'a'\nelif y:\n    z = (1, 2\nelse:\n    pass\n"
                  "class C:\nx = 1\nfor i in y:\n    a = 1\n      b = 2\n      c = 3\n    break\ntry:\n    pass\n"
                  "s = 'abc\nreturn 5\ny = [1,\n2]\n")
        status, output, errors = self.run_command("--check", self.write("bad.py", source))
        self.assertEqual((status, output), (1, ""))
        self.assertEqual(re.findall(r'", line (\d+)', errors), "1 2 3 4 6 10 13 18 18 19".split())
        self.assertEqual(self.run_command("--check", self.write("good.py", EVERYTHING)), (0, "", ""))

    def test_trace_shows_changes_and_alters_nothing(self):
        status, output, trace = self.run_command("--trace", "-c", "def f(a):\n    a += 1\n    return a\nprint(f(41))")
        self.assertEqual((status, output), (0, "42\n"))
        self.assertRegex(trace, r"in f:\n +r0 \(a\) = 41\n +# 2: a \+= 1\n +0  Binary \+= r0 r0 1\n +r0 \(a\) = 42\n")
        self.assertEqual(self.run_command("--trace", "-c", EVERYTHING)[:2], self.run_command("-c", EVERYTHING)[:2])

    def test_misuse(self):
        for words in ("--dump trees x", "--format json x", "--dump tokens --format dot x", "--check --trace x",
                      "--from ast --dump tokens x", "--dump ast x --format json", "--check absent.py"):
            self.assertEqual(self.run_command(*words.split())[0], 2, words)

    def test_colour_is_for_terminals_that_want_it(self):
        def on_terminal(**settings):
            ours, theirs = pty.openpty()
            subprocess.run([LONGHAND, "-c", "x = 1 / 0"], stderr=theirs, env={"TERM": "xterm", **settings})
            os.close(theirs)
            with open(ours, "rb", buffering=0) as terminal:
                return terminal.read(4096).decode().replace("\r", "")

        plain = self.run_command("-c", "x = 1 / 0")[2]
        self.assertIn("\033[1;35mZeroDivisionError", on_terminal())
        self.assertEqual(re.sub("\033\\[[0-9;]*m", "", on_terminal()), plain)
        self.assertEqual(on_terminal(NO_COLOR="1"), plain)
        self.assertEqual(on_terminal(TERM="dumb"), plain)
