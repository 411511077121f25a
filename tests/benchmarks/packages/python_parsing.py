# parso's parser and its search for errors, over its own source.
from pathlib import Path

import parso

grammar = parso.load_grammar(version="3.9")
for path in sorted(Path(parso.__file__).parent.rglob("*.py")) * 2:
    module = grammar.parse(path.read_text(encoding="utf-8"))
    print(path.name, len(module.get_used_names()), len(list(grammar.iter_errors(module))))
