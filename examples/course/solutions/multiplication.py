import json
import sys


def multiply(a: list[int], b: list[int], base: int) -> list[int]:
    product = [0] * (len(a) + len(b))
    for row, factor in enumerate(b):
        carry = 0
        for column, digit in enumerate(a):
            # At most (base - 1)**2 + 2 * (base - 1), which is still two digits.
            carry, product[row + column] = divmod(digit * factor + product[row + column] + carry, base)
        product[row + len(a)] = carry
    while product and product[-1] == 0:
        product.pop()
    return product


task = json.load(sys.stdin)
print(json.dumps(multiply(task["a"], task["b"], task["base"])))
