from transcript import run

run(r"""
import json, pprint, textwrap, collections, dataclasses
data = {"b": [1, 2.5, None, True, {}], "a": "é\n\"\U0001f600", 3: (), None: float("inf")}
print(json.dumps(data), json.dumps(data, ensure_ascii=False, separators=(",", ":")), json.dumps(data, indent=2))
json.loads(json.dumps(data)), json.loads(b' [1e3, -0, 123456789012345678901234567890, "\\ud800", 1e999] ')
json.loads('{"a": 1.5}', object_pairs_hook=list, parse_float=str)
json.dumps({"b": {1}, "a": 0}, default=list, sort_keys=1)
for text in "", "[1,]", '{"a" 1}', '{"a":1,}', '"a', "[1 2]", "1 2", '"\\x"', '"\t"', "{1:2}", '["é",\n-]', '"\\u12"':
    try: json.loads(text)
    except ValueError as error: print(error)
json.dumps({1j})
loop = []; loop.append(loop); json.dumps(loop)
nested = {"z": list(range(30)), "a": {"key": "word " * 20, "set": set(range(25)), "one": (b"ab" * 40,)}, 1: None}
pprint.pprint(nested)
pprint.pprint(nested, width=40, compact=True, indent=2)
pprint.pp(nested, depth=1); pprint.pprint("word " * 20)
for kind in collections.OrderedDict, collections.Counter, collections.deque, frozenset:
    pprint.pprint(kind(dict.fromkeys("abcd", 1000)), width=20)
pprint.pprint(collections.defaultdict(int, a=1, b=2), width=20)
pprint.pprint(dataclasses.make_dataclass("Wide", "ab")([1] * 5, {2: 3}), width=20)
prose = "A well-known, long--winded sentence.  It has\ttabs, anti-dis-establishmentarianism and e-mail. Ends here."
for width in 8, 17, 30: print(textwrap.wrap(prose, width))
textwrap.wrap(prose, 25, initial_indent="* ", subsequent_indent="  ", max_lines=3, fix_sentence_endings=True)
textwrap.wrap(prose, 9, break_long_words=False, break_on_hyphens=False), textwrap.shorten(prose, 30), textwrap.wrap("")
textwrap.dedent("  a\n   b\n \n  c"), textwrap.indent("a\n\nb", "> ")
""")
