# html5lib and pyparsing: untidy markup, and the expressions inside it.
import html5lib
import pyparsing

rows = "".join(f"<tr><td class=c{n % 7}>{n} &amp; <b>more<i>{n * n}</b></i><td><a href=?{n}>({n} + 2) * -{n % 9} ^ 2"
               for n in range(2500))
# ElementTree is written in C in CPython, so the tree is a DOM.
tree = html5lib.parse(f"<!DOCTYPE html><title>Sums</title><p>Lead<table>{rows}</table><ul><li>One<li>Two", "dom")
print(len(html5lib.serialize(tree, "dom")), len(tree.getElementsByTagName("*")))
side = pyparsing.opAssoc
levels = [("^", 2, side.RIGHT), ("-", 1, side.RIGHT), (pyparsing.one_of("* /"), 2, side.LEFT),
          (pyparsing.one_of("+ -"), 2, side.LEFT)]
expression = pyparsing.infix_notation(pyparsing.common.integer, levels)
links = ["".join(text.data for text in link.childNodes) for link in tree.getElementsByTagName("a")]
print(sum(len(str(expression.parse_string(text).as_list())) for text in links[:60]))
