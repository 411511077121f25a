# pyaes: block ciphers in three modes, there and back.
import zlib

import pyaes

key, start = bytes(range(32)), bytes(range(100, 116))
text = bytes(n * n % 251 for n in range(16 * 4000))
for make in (lambda: pyaes.AESModeOfOperationCTR(key), lambda: pyaes.AESModeOfOperationCBC(key[:16], start),
             lambda: pyaes.AESModeOfOperationOFB(key[:24], start)):
    writer, reader = pyaes.Encrypter(make()), pyaes.Decrypter(make())
    secret = b"".join(writer.feed(text[at:at + 1000]) for at in range(0, len(text), 1000)) + writer.feed()
    print(zlib.crc32(secret), reader.feed(secret) + reader.feed() == text)
