# A block cipher and a checksum made of tables: bit operations, bytes and short lists.
BOX = [(value * 167 + 13) % 256 for value in range(256)]
TABLES = [[(BOX[value] * 0x01010101 * (turn + 3) ^ value << 8 * turn) & 0xFFFFFFFF for value in range(256)]
          for turn in range(4)]


class Cipher:
    first, second, third, fourth = TABLES

    def __init__(self, secret):
        self.keys = [[secret * (turn + word + 1) & 0xFFFFFFFF for word in range(4)] for turn in range(10)]

    def scramble(self, block):
        words = [block[4 * i] << 24 | block[4 * i + 1] << 16 | block[4 * i + 2] << 8 | block[4 * i + 3]
                 for i in range(4)]
        mixed = [0, 0, 0, 0]
        for turn in range(len(self.keys)):
            for i in range(4):
                mixed[i] = (self.first[(words[i] >> 24) & 0xFF] ^ self.second[(words[(i + 1) % 4] >> 16) & 0xFF]
                            ^ self.third[(words[(i + 2) % 4] >> 8) & 0xFF] ^ self.fourth[words[(i + 3) % 4] & 0xFF]
                            ^ self.keys[turn][i])
            words = mixed.copy()
        return [BOX[word >> shift & 0xFF] for word in words for shift in (24, 16, 8, 0)]

    def encrypt(self, text):
        output, previous = bytearray(), [0] * 16
        for start in range(0, len(text), 16):
            previous = self.scramble([plain ^ mask for plain, mask in zip(text[start:start + 16], previous)])
            output += bytes(previous)
        return output


def checksum(data):
    low, high = 1, 0
    for index in range(len(data)):
        low = (low + data[index]) % 65521
        high = (high + low) % 65521
    return high << 16 | low


print(checksum(Cipher(0x9E3779B9).encrypt(b"sixteen bytes..." * 14000)))
