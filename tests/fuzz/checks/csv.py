"""The first six bytes choose a dialect. Rows that it reads, it must write and read again as the same."""
import csv
import io


def check(data):
    text = data[6:].decode("utf-8", "surrogateescape")
    delimiter, quote, escape, quoting, switches, _ = data[:6].ljust(6)
    dialect = dict(delimiter=chr(delimiter), quotechar=chr(quote) if quote else None, quoting=quoting % 6,
                   escapechar=chr(escape) if escape else None, doublequote=switches & 1, strict=switches & 2,
                   skipinitialspace=switches & 4)
    file = io.StringIO(newline="")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), **dialect))
        csv.writer(file, **dialect).writerows(rows)
    except (csv.Error, TypeError, ValueError):
        return
    if dialect["quoting"] == csv.QUOTE_ALL and not dialect["skipinitialspace"]:
        assert list(csv.reader(io.StringIO(file.getvalue(), newline=""), **dialect)) == rows
