# mpmath, on the interpreter's own ints.
from mpmath import besselj, exp, gamma, hilbert, inf, lu_solve, mp, nstr, ones, quad, sin, zetazero

mp.dps = 40
for n in range(1, 25):
    print(nstr(quad(lambda t: exp(-t * t) * sin(n * t), [0, 2, inf]), 25))
print(nstr(sum(gamma(n / 7 + 1j) * besselj(n % 5, n / 9) for n in range(1, 600)), 25))
print([nstr(zetazero(n).imag, 25) for n in range(1, 9)])
print(nstr(sum(lu_solve(hilbert(22), ones(22, 1))), 8))
