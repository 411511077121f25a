#!/usr/bin/env bash
# usage: check_example.sh PROGRAM
# Runs a build of examples/embedding/box2d, and has mypy check its stub, its script, and a script that is wrong.
source "$(dirname "$0")/workspace.sh"
program=$subject
cp "$root/examples/embedding/box2d/level.py" .
"$program" level.py stubs | diff - "$root/tests/examples/box2d.out"
echo 'import physics; physics.world.destroy(physics.Vector())' >wrong.py
said=$(MYPYPATH=stubs mypy --strict --no-warn-unused-ignores level.py wrong.py stubs/physics.pyi || true)
[[ $said == wrong.py:1:*'expected "Body"'*"Found 1 error"* ]] || { echo "$said" && exit 1; }
