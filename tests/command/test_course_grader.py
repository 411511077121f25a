"""The grader on a whole class, and on wrong answers to the exercises of the back end."""
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

from support import CommandTest

COURSE = Path(__file__).resolve().parents[2] / "examples/course"
sys.path.insert(0, str(COURSE))
from grading import answers, back_end, exercises, gradebook, running  # noqa: E402

SOLUTION = (COURSE / "solutions/multiplication.py").read_text()
ENDS = ("Goto", "Call", "Return", "ReturnSlowly", "Exit", "Interpret")


def stored(exercise):
    return [[json.loads(part) for part in exercises.split_titled(case)] for case in running.cases_of(exercise)]


class Gradebook(CommandTest):
    def grade(self, *arguments):
        return subprocess.run([sys.executable, "-B", COURSE / "grade", "multiplication", *arguments],
                              capture_output=True, cwd=self.folder)

    def rows(self, *options):
        done = self.grade("class", "--csv", "class/grades.csv", *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTrue((self.folder / "class/grades.csv").read_bytes().startswith(b'\xef\xbb\xbf"name"'))
        with open(self.folder / "class/grades.csv", encoding="utf-8-sig", newline="") as file:
            return {row["name"]: row for row in csv.DictReader(file)}

    def script(self, name, text):
        self.write(f"class/{name}", f"#!/bin/sh\n{text}\n").chmod(0o755)

    def test_odd_submissions_cost_only_their_own_grades(self):
        self.write("class/Zoë.py", b"\xef\xbb\xbf" + SOLUTION.replace("\n", "\r\n").encode())
        self.write("class/json.py", "1 / 0")
        self.write("class/=1+1.py", (COURSE / "multiplication/starter.py").read_text())
        self.write("class/team/work.py", SOLUTION)
        self.write("class/unsure/a.py", "")
        self.write("class/unsure/b.py", "")
        self.write("class/archive.zip", b"PK")
        self.write("class/.DS_Store", "")
        self.write("class/grades.csv", "from an earlier run")
        self.write("class/foreign", b"MZ\0").chmod(0o755)
        self.write(os.fsdecode(b"class/caf\xe9\n.py"), b"\xff\0")
        (self.folder / "class/link.py").symlink_to("link.py")
        os.mkfifo(self.folder / "class/pipe.py")
        self.script("flood", "exec yes")
        self.script("deep", "echo '" + "[" * 100_000 + "'")
        self.script("parent", "sleep 1000 & echo '[]'")
        rows = self.rows()
        expected = {"Zoë": ("pass", ""), "team": ("pass", ""), "json": ("fail", "ZeroDivisionError"),
                    "'=1+1": ("fail", "case 2: at product[0]"), "unsure": ("not run", "2 programs"),
                    "archive.zip": ("not run", "neither"), "foreign": ("fail", "Exec format"),
                    "caf\\udce9\\n": ("fail", "status 1"), "link": ("not run", "neither"),
                    "pipe": ("not run", "neither"), "flood": ("fail", "8 MB"), "deep": ("fail", "not JSON"),
                    "parent": ("fail", "the end")}
        self.assertEqual(rows.keys(), expected.keys())
        for name, (result, mistake) in expected.items():
            self.assertEqual(rows[name]["result"], result, rows[name])
            self.assertIn(mistake, rows[name]["first mistake"])
        self.assertEqual(rows["Zoë"]["passed"], str(len(running.cases_of("multiplication"))))
        self.assertTrue(0 < int(rows["'=1+1"]["passed"]) < int(rows["'=1+1"]["cases"]))

    def test_an_endless_submission_is_stopped(self):
        self.script("a", "exec sleep 1000")
        self.script("b", "exec sleep 1000 >&- 2>&-")
        self.assertEqual([row["first mistake"] for row in self.rows("--seconds", "0.01").values()],
                         ["case 1: it did not finish in 0.01 seconds"] * 2)

    def test_names_stay_text(self):
        for name in "=1+1", "+1", "-1", "@SUM(A1)", " =1", "007", "1e5", "3-4", "TRUE", "May 5", "sept2", "'", "＝1":
            self.assertEqual(gradebook.as_text(name), "'" + name)
        for name in "Ada", "O'Neil, Bo", "s1234567", "May", "Marta 2", "李雷":
            self.assertEqual(gradebook.as_text(name), name)
        self.assertEqual(gradebook.as_text("a;=1\t=2"), "a;'=1\\t=2")

    def test_wrong_usage_writes_nothing(self):
        path = self.write("class/a.py", SOLUTION)
        (self.folder / "empty").mkdir()
        for words in "class --csv class/a.py", "class/a.py --csv a.csv", "empty --csv a.csv", "class --seconds 0":
            self.assertEqual(self.grade(*words.split()).returncode, 2, words)
        self.assertEqual((path.read_text(), (self.folder / "a.csv").exists()), (SOLUTION, False))


def is_live(graph, number, position, value):
    """The brief's definition as a search forwards, which shares nothing with the solution's walk backwards."""
    blocks = {block["number"]: block["nodes"] for block in graph["blocks"]}
    waiting, seen = [(number, position, value)], set()
    while waiting:
        number, position, value = state = waiting.pop()
        nodes = blocks[number]
        node = nodes[position]
        if state in seen or node["id"] == value:
            continue
        seen.add(state)
        if value in node["inputs"] + node.get("exit", {}).get("values", []):
            return True
        waiting += [(node["target"], index + 1, blocks[node["target"]][index]["id"])
                    for index, argument in enumerate(node.get("arguments", [])) if argument == value]
        if node["op"] not in ENDS:
            waiting.append((number, position + 1, value))
        depth = node["op"] == "If"
        while depth:
            position += 1
            depth += (nodes[position]["op"] == "If") - (nodes[position]["op"] == "EndIf")
            waiting += [(number, position, value)] * (depth == 0)
    return False


class BackEnd(CommandTest):
    def test_the_stored_liveness_follows_the_brief(self):
        for graph, expected in stored("liveness"):
            self.assertEqual(expected, [
                [[node["id"] for node in block["nodes"][:position]
                  if is_live(graph, block["number"], position, node["id"])] for position in range(len(block["nodes"]))]
                for block in graph["blocks"]])

    def test_the_cases_catch_the_usual_slips(self):
        for exercise, right, wrong in (
                ("liveness", 'node.get("exit", {}).get("values", [])', "[]"),
                ("liveness", "main_paths.pop()", "main_paths.pop(0)"),
                ("liveness", "    while (found", "    if (found"),
                ("liveness", 'block["number"]: set()',
                 'block["number"]: {i for i, n in enumerate(block["nodes"]) if n["op"] == "Parameter"}'),
                ("registers", 'node.get("exit", {}).get("values", [])', "[]"),
                ("registers", 'node.get("arguments", [])', "[]"),
                ("registers", '> node["id"]', '>= node["id"]'),
                ("registers", "loser = max(", "loser = node or max("),
                ("registers", 'loser["stack"] = loser["id"]', 'loser["stack"] = 0')):
            solution = (COURSE / "solutions" / f"{exercise}.py").read_text()
            self.assertIn(right, solution)
            program = running.Program.at(self.write("slip.py", solution.replace(right, wrong)), 60)
            mistakes = (exercises.find_mistake(exercise, program, case) for case in running.cases_of(exercise))
            self.assertRegex(next(filter(None, mistakes), "passed"), "^in block|^it is sound", wrong)

    def test_an_unsound_allocation_is_explained(self):
        graph = {"registers": {"word": 2, "real": 1}, "blocks": [{"number": 0, "nodes": [
            {"id": 0, "op": "Load", "inputs": ["Frame"], "type": "word"},
            {"id": 1, "op": "If", "inputs": [0, "0"]},
            {"id": 2, "op": "Load", "inputs": ["Frame"], "type": "word"},
            {"id": 3, "op": "Return", "inputs": [2]},
            {"id": 4, "op": "EndIf", "inputs": []},
            {"id": 5, "op": "Load", "inputs": ["Frame"], "type": "word"},
            {"id": 6, "op": "Store", "inputs": [0, None, 5]},
            {"id": 7, "op": "Return", "inputs": [0]}]}]}

        def check(changes):
            added = {0: {"register": 0}, 2: {"register": 0}, 5: {"register": 1}, **changes}
            nodes = [{**node, **added.get(node["id"], {})} for node in graph["blocks"][0]["nodes"]]
            back_end.check_registers(graph, 0, {"blocks": [{"number": 0, "nodes": nodes}]})

        check({})  # A side path may borrow a register of the main one.
        check({5: {"register": 1, "stack": None, "exit": None}, 7: {"type": None}})
        for change, complaint in (({"register": 0}, "value 5 has overwritten"), ({}, "has no place"),
                                  ({"register": 2}, "no word register 2"), ({"register": True}, "a number from 0"),
                                  ({"register": 1, "stack": 0}, "either"), ({"stack": 0}, "0 would do"),
                                  ({"register": 1, "type": "real"}, r"nodes\[5\].type")):
            self.assertRaisesRegex(answers.Mistake, complaint, check, {5: change})
        for answer in None, [], {"blocks": [1]}, {"blocks": [{"nodes": ["x"]}]}:
            self.assertRaisesRegex(answers.Mistake, "whole graph", back_end.check_registers, graph, 0, answer)
