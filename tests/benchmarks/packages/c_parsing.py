# pycparser: parsing C, and writing it out again.
import zlib

from pycparser import c_generator, c_parser

FUNCTION = """
typedef struct node{0} {{ int key; struct node{0} *next; }} node{0};
static int find{0}(const node{0} *list, int keys[], unsigned count) {{
    for (unsigned i = 0; i < count; i++)
        while (list && (list->key ^ keys[i]) > {0}) list = list->next;
    switch (count % 3) {{ case 0: return list ? list->key : -1; default: return sizeof(node{0}); }}
}}
"""
tree = c_parser.CParser().parse("".join(FUNCTION.format(n) for n in range(900)))
print(zlib.crc32(c_generator.CGenerator().visit(tree).encode()))
