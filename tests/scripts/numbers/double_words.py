# Ints of up to 127 bits have arithmetic of their own. Here is every operator, on both sides of each edge.
import operator

edges = [sign * (2**bits + step) for bits in (0, 62, 63, 64, 126, 127, 128) for step in (-1, 0, 1) for sign in (1, -1)]
forms = {operator.add: lambda a, b: a + b, operator.sub: lambda a, b: a - b, operator.mul: lambda a, b: a * b,
         operator.and_: lambda a, b: a & b, operator.or_: lambda a, b: a | b, operator.xor: lambda a, b: a ^ b,
         operator.mod: lambda a, b: a % (b or 1), operator.lshift: lambda a, b: a << b % 131,
         operator.rshift: lambda a, b: a >> b % 131}
for function, form in forms.items():
    results = [form(a, b) for a in edges for b in [*edges, *range(60, 68), *range(124, 131)]]
    total = sum(n * position for position, n in enumerate(results))
    print(function.__name__, total % (10**30 + 57), hash(tuple(results)))
