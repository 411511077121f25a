compile("if x:\n    y = (1 +\n         2\n", "typed.py", "exec")
