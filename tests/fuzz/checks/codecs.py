"""Three bytes choose a codec, a handler and a place to cut. Decoding in two pieces must give the same as in one."""
import codecs
import warnings

warnings.simplefilter("ignore")
NAMES = """utf-8 utf-8-sig utf-16 utf-16-be utf-32 utf-32-le utf-7 ascii latin-1 cp1252 cp037 unicode-escape
    raw-unicode-escape punycode idna gbk gb18030 big5 big5hkscs shift_jis shift_jis_2004 euc_jp euc_jis_2004 euc_kr
    cp949 johab hz iso2022_jp iso2022_jp_2 iso2022_jp_2004 iso2022_kr""".split()
# In CPython too, these see a piece otherwise than the whole.
NOT_IN_PIECES = {"utf-8-sig", "utf-16", "utf-32", "punycode", "idna", "unicode-escape"}
HANDLERS = "strict ignore replace backslashreplace surrogateescape surrogatepass xmlcharrefreplace namereplace".split()
TRANSFORMS = [codecs.getdecoder(name) for name in "base64 hex quopri uu".split()] + [codecs.escape_decode]
for name in NAMES:
    "aé€中あ한".encode(name, "strict" if name == "idna" else "ignore")


def outcome(action):
    try:
        return action()
    except (IndexError, TypeError, ValueError):
        return None


def check(data):
    (which, how, cut), body = data[:3].ljust(3), data[3:]
    name, handler = NAMES[which % len(NAMES)], HANDLERS[how % len(HANDLERS)]
    whole = outcome(lambda: body.decode(name, handler))
    decoder = codecs.getincrementaldecoder(name)(handler)
    pieces = outcome(lambda: decoder.decode(body[:cut]) + decoder.decode(body[cut:], True))
    if handler == "strict" and name not in NOT_IN_PIECES:
        assert pieces == whole
    for text in whole or "", body.decode("utf-8", "surrogateescape"):
        assert len(text) == len([*text])
        outcome(lambda: text.encode(name, handler))
    outcome(lambda: TRANSFORMS[how % len(TRANSFORMS)](body))
