# Snowball's stemmers and chardet: state machines over words and bytes.
import chardet
import snowballstemmer

roots = "nation general operate relate consider organize respond happy argue create sense form".split()
endings = "s ed ing ly al ally ation ations ness ful fulness izer ization ism ities ement".split()
words = [prefix + root + ending for prefix in ("", "re", "un", "over") for root in roots for ending in endings]
for language in "english", "porter", "french", "german", "spanish", "italian":
    stemmer = snowballstemmer.stemmer(language)
    print(language, len({stemmer.stemWord(chr(97 + n) + word) for n in range(6) for word in words}))
samples = {"koi8-r": "Съешь же ещё этих мягких французских булок, да выпей чаю. ", "shift_jis": "いろはにほへと、散りぬるを。",
           "iso-8859-7": "Ξεσκεπάζω την ψυχοφθόρα βδελυγμία. "}
for encoding, sentence in samples.items():
    print(chardet.detect((sentence * 200).encode(encoding))["encoding"])
