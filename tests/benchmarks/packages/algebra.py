# SymPy: calculus, polynomials and matrices.
from sympy import Matrix, cos, exp, expand, factor, integrate, series, simplify, sin, solve, symbols

x, y, z = symbols("x y z")
print(len(expand((x + y + z + 1) ** 14).args))
for n in range(1, 3):
    print(integrate(x ** n * exp(x) * sin(x), x).count_ops())
    print(factor(expand((x ** n - y) * (x + n * y) ** 3 * (z ** 2 + x))))
    print(solve(x ** 3 - n * x ** 2 - 4 * x + 4 * n, x))
print(series(exp(sin(x)) / cos(x), x, 0, 7))
print(simplify(sin(x) ** 4 - 2 * cos(x) ** 2 * sin(x) ** 2 + cos(x) ** 4))
print(factor(Matrix(4, 4, lambda i, j: (x + i) ** j + y * int(i == j)).det()))
