"""Runs statements as the interactive prompt would, printing each with its value or its exception."""


def run(text):
    scope = {"__name__": "__main__"}
    statements = []
    for line in text.strip().split("\n"):
        if line.startswith((" ", "except", "finally")) or statements and statements[-1].split("\n")[-1][0] == "@":
            statements[-1] += "\n" + line
        elif line:
            statements.append(line)
    for statement in statements:
        print(">>>", statement.split("\n")[0])
        try:
            exec(compile(statement + "\n", "<transcript>", "single", dont_inherit=True), scope)
        except Exception as error:
            print(f"{type(error).__name__}: {error}")
