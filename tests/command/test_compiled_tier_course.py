"""What the course takes from the compiled tier: the chapter's listings, and the intermediate form as JSON."""
import json
import os
import re
from pathlib import Path

import random_objects
from support import CommandTest

ROOT = Path(__file__).resolve().parents[2]
COURSE = ROOT / "examples/course"
PASSES = ["order_blocks", "remove_dead_nodes", "fold_loads", "allocate_registers"]
LISTING = re.compile(r"^`longhand (--dump \w+) total.py`(?:, under `(.*)`|.*)\n\n```\n((?s:.*?))```", re.MULTILINE)


class CourseMaterial(CommandTest):
    def dump(self, *arguments):
        status, output, errors = self.run_command(*arguments, env={**os.environ, "LONGHAND_JIT_TRIAL": ""})
        self.assertEqual(status, 0, errors)
        return output, errors

    def graphs(self, *arguments):
        return [json.loads(line) for line in self.dump("--dump", "ir", "--format", "json", *arguments)[1].splitlines()]

    def test_the_chapter_shows_real_output(self):
        def steady(text):
            return re.sub(r"r13\+\d+", "r13+offset", text)

        chapter = (ROOT / "docs/course-back-end.md").read_text()
        self.assertIn(f"```python\n{(COURSE / 'total.py').read_text()}```", chapter)
        listings = LISTING.findall(chapter)
        self.assertEqual(len(listings) + 1, chapter.count("```") // 2, "a listing does not name its command")
        printed = {options: "".join(self.dump(*options.split(), COURSE / "total.py")[::-1])
                   for options in {listing[0] for listing in listings}}
        for options, heading, listing in listings:
            text = printed[options].partition(heading + "\n")[2].partition("\n\n")[0] if heading else printed[options]
            pattern = "(?s:.*)".join(map(re.escape, steady(listing).split("...\n")))
            self.assertTrue(re.search(pattern, steady(text) + "\n"),
                            f"docs/course-back-end.md shows\n{listing}but {options} prints\n{text}")

    def test_the_format_is_as_documented(self):
        graphs = [graph for graph in self.graphs(COURSE / "total.py") if graph["function"] == "total"]
        self.assertEqual([(graph["version"], graph["stage"], graph["pass"]) for graph in graphs],
                         [(1, "ir", name) for name in PASSES])
        example = (ROOT / "docs/ir-format.md").read_text().split("```json")[1].split("```")[0]
        self.assertIn(json.loads(example), [node for block in graphs[-1]["blocks"] for node in block["nodes"]])

    def test_constants_and_names_are_exact(self):
        source = ("def é(x, y):\n    for i in range(10**5):\n        x = x * 0.1234567890123 + 2.0\n"
                  "        y = y ^ 4611686018427387912\né(0.5, 1)\n")
        graph = self.graphs("-c", source)[0]
        self.assertEqual(graph["function"], "é")
        self.assertLessEqual({"0.1234567890123", "2.0", "4611686018427387912"},
                             {each for block in graph["blocks"] for node in block["nodes"] for each in node["inputs"]})

    def test_every_graph_is_closed(self):
        graphs = self.graphs("--jit-threshold", "0", self.write("random_program.py", random_objects.make_program(1, 4)))
        self.assertGreater(len(graphs), len(PASSES))
        for graph in graphs:
            parameters = {block["number"]: sum(node["op"] == "Parameter" for node in block["nodes"])
                          for block in graph["blocks"]}
            for block in graph["blocks"]:
                values = set()
                for node in block["nodes"]:
                    reads = node["inputs"] + node.get("arguments", []) + node.get("exit", {}).get("values", [])
                    self.assertLessEqual({each for each in reads if isinstance(each, int)}, values, node)
                    if "target" in node:
                        self.assertEqual(len(node.get("arguments", [])), parameters[node["target"]])
                    if "type" in node:
                        values.add(node["id"])

    def test_forms_that_do_not_exist_are_refused(self):
        for options in "--dump asm --format json", "--dump ir --format dot", "--dump ir --jit-report --format json":
            self.assertEqual(self.run_command(*options.split(), "-c", "pass")[0], 2, options)
