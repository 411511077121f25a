def total(n: int) -> int:
    s = 0
    while n > 0:
        s += n
        n -= 1
    return s


print(total(100_000))
