# Lark, with each of its parsing algorithms.
from lark import Lark

GRAMMAR = r"""
start: statement+
statement: NAME "=" sum ";" | "while" "(" sum ")" "{" statement* "}"
?sum: product | sum "+" product -> add | sum "-" product -> subtract
?product: atom | product "*" atom -> multiply
?atom: NUMBER | NAME | "(" sum ")" | NAME "[" sum "]" -> item
%import common.CNAME -> NAME
%import common.NUMBER
%ignore /\s+/
"""
for algorithm, count in ("lalr", 2500), ("earley", 100):
    text = "".join(f"while (n{i} - 1) {{ a = b[{i} * (c + 2)] - d * {i}; }}\n" for i in range(count))
    print(sum(1 for _ in Lark(GRAMMAR, parser=algorithm, lexer="basic").parse(text).iter_subtrees()))
