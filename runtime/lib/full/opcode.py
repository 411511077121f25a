"""The names of Longhand's instructions, which are not CPython's. runtime/compiler/opcodes.def describes each."""
opname: list[str] = __import__("_opcode").names()
opmap = {name: number for number, name in enumerate(opname)}
# Tools that look for the names which a function uses know these instructions as CPython spells them.
opmap |= {f"{verb}_{place}": opmap[own_verb + own_place]
          for verb, own_verb in (("LOAD", "Load"), ("STORE", "Store"), ("DELETE", "Store"))
          for place, own_place in (("GLOBAL", "Global"), ("NAME", "Name"), ("ATTR", "Attribute"))}
opmap["LOAD_CONST"] = opmap["LoadConstant"]
HAVE_ARGUMENT = 0
EXTENDED_ARG = len(opname)  # No instruction has this number.
cmp_op = ("<", "<=", "==", "!=", ">", ">=")
hasjump = hasjrel = [opmap[name] for name in opname if name.startswith(("Jump", "ForNext"))]
hasarg = list(range(len(opname)))
hasjabs: list[int] = []
haslocal: list[int] = []  # Any operand may be a variable.
hasexc: list[int] = []  # Handlers are in a table.
hasconst = [opmap["LoadConstant"]]
hascompare = [opmap["Compare"], opmap["JumpIfCompare"]]
hasname = [opmap[verb + place] for verb in ("Load", "Store") for place in ("Global", "Name", "Attribute")]
hasfree = [opmap[verb + place] for verb in ("Load", "Store") for place in ("Cell", "Free")]

__all__ = ["EXTENDED_ARG", "HAVE_ARGUMENT", "cmp_op", "opmap", "opname",
           *[name for name in globals() if name.startswith("has")]]
