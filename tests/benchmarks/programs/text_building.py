# A tokenizer, a cipher and a report: characters, slices, formatting and concatenation.
def tokens(text):
    position = 0
    while position < len(text):
        character = text[position]
        start = position
        position += 1
        if character.isalnum():
            while position < len(text) and text[position].isalnum():
                position += 1
        if character not in " \n":
            yield text[start:position]


def rotate(text, distance):
    result = ""
    for character in text:
        if "a" <= character <= "z":
            result += chr((ord(character) - ord("a") + distance) % 26 + ord("a"))
        else:
            result += character
    return result


lines = ["total%d = price * (count + %d)" % (number % 50, number) for number in range(25000)]
source = "\n".join(lines)
report = [f"{index:>6} {token!r:<12} {len(token) / 3:.2f}" for index, token in enumerate(tokens(source))]
print(len(report), report[-2], rotate(source, 13)[-30:], sum(line[::-1].startswith(")1") for line in lines))
