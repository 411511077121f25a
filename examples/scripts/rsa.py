"""Textbook RSA with a 2048-bit key. It shows the arithmetic, and is not safe for real secrets."""

SMALL_PRIMES = [n for n in range(2, 1000) if all(n % d for d in range(2, n))]


def is_probably_prime(n: int) -> bool:
    """The Miller-Rabin test, for n above the small primes."""
    if any(n % prime == 0 for prime in SMALL_PRIMES):
        return False
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for witness in SMALL_PRIMES[:12]:
        x = pow(witness, n >> twos, n)
        if x != 1 and all(pow(x, 1 << squarings, n) != n - 1 for squarings in range(twos)):
            return False
    return True


def next_prime(n: int) -> int:
    n |= 1
    while not is_probably_prime(n):
        n += 2
    return n


p = next_prime(3**646)
q = next_prime(5**441)
modulus = p * q
public = 65537
private = pow(public, -1, (p - 1) * (q - 1))

message = int.from_bytes(b"Integers never overflow.", "big")
secret = pow(message, public, modulus)
recovered = pow(secret, private, modulus)

print(f"modulus:   {modulus.bit_length()} bits")
print(f"encrypted: {secret:x}"[:75] + "...")
print("decrypted:", recovered.to_bytes((recovered.bit_length() + 7) // 8, "big").decode())
