"""Where Python's tables differ from those of the GNU C library.

An entry is a code or a run of codes, a mark, and the first character, all in hexadecimal. The mark > is for decoding
alone, < for encoding alone, and = for both. With no character, the codes are unused.
"""
from __future__ import annotations

BIG5 = """c6a1=30fe c6a2-c6a3=309d c6a4=3005 c6a5-c6f7=3041 c6f8-c6fe=30a1 c740-c77e=30a8 c7a1-c7b0=30e7
        c7b1-c7b2=414 c7b3=401 c7b4-c7ba=416 c7bb-c7cd=423 c7ce=451 c7cf-c7e8=436 c7e9-c7f2=2460 c7f3-c7fc=2474
        c7fd-c7fe> c840-c87e> c8a1-c8fe>"""
CORRECTIONS = {
    "big5": BIG5 + " " + """a145=2022 a14e=ff64 a1c2=203e a1e3=223c a1f2=2641 a1f3=2609 a241=ff0f a242=ff3c
        a244=a5 a246-a247=a2 a3e1> f9d6-f9fe>""",
    "cp950": BIG5 + " " + """a145<2022 a14e<ff64 a1c2<203e a1e3<223c a1f2<2641 a1f3<2609 a244<a5 a246-a247<a2""",
    "big5hkscs": """a15a=2574 a1c3=ffe3 a1c5=2cd a1fe>ff0f a240>ff3c a2cc>5341 a2ce>5345 877a-877e> 87a1-87df>""",
    "gb18030": """a6d9-a6df=e78d a6ec-a6ed=e794 a6f3=e796 a8bc=e7c7 fe51-fe53=e816 fe59=e81e fe61=e826
        fe66-fe67=e82b fe6c-fe6d=e831 fe76=e83b fe7e=e843 fe90-fe91=e854 fea0=e864 8135f437=1e3f
        82359037-82359039=9fb4 82359130-82359134=9fb7 84318236-84318239=fe10 84318330-84318335=fe14
        95329031<20087 95329033<20089 95329730<200cc 9536b937<215d7 9630ba35<2298f 9635b630<241fe""",
    "euc_kr": """a2e8> a4d4<3164""",
    "johab": """8441>3000 8442-8443>3131 8445>3134 8448>3137 8449>3139 8451>3141 8453>3142 8455-8458>3145
        8459-845d>314a d9e8>""",
    "shift_jis": """5c<a5 7e<203e""",
    "cp932": """80=80 a0=f8f0 fd-ff=f8f1 8160<301c 8161<2016 817c<2212 8191-8192<a2 81ca<ac""",
    "euc_jp": """8fa2b7>7e 5c<a5 7e<203e""",
    "euc_jis_2004": """a1bd=2015 a2d6-a2d7=2985 8fa2b7>7e""",
    "euc_jisx0213": """a1bd=2015 a2d6-a2d7=2985 8ffdbb=9b1d 8fa2b7>7e aea1> affe> cfd4> cffe> f4a7> fefa-fefe>""",
    "shift_jis_2004": """5c=a5 7e=203e 815c=2015 815f=5c 81b0=7e 81d4-81d5=2985""",
    "shift_jisx0213": """5c=a5 7e=203e 815c=2015 815f=5c 81b0=7e 81d4-81d5=2985 fc5a=9b1d 879f> 889e> 9873>
        989e> eaa5> eff8-effc>""",
}


def corrections_for(name: str) -> tuple[dict[bytes, str], dict[str, bytes]]:
    characters, codes = {}, {}
    for entry in CORRECTIONS.get(name, "").split():
        run, mark, start = entry.partition(entry.strip("0123456789abcdef-"))
        first, last = int(run.partition("-")[0], 16), int(run.rpartition("-")[2], 16)
        for number in range(first, last + 1):
            code = number.to_bytes((number.bit_length() + 7) // 8)
            character = start and chr(int(start, 16) + number - first)
            if mark != "<":
                characters[code] = character
            if mark != ">":
                codes[character] = code
    return characters, codes
