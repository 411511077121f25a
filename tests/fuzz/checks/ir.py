"""A line of --dump ir --format json is JSON, and names only blocks and values that it has."""
import json


def check(data):
    graph = json.loads(data.decode())
    assert (graph["version"], graph["stage"]) == (1, "ir")
    blocks = {block["number"] for block in graph["blocks"]}
    for block in graph["blocks"]:
        known = {node["id"] for node in block["nodes"]}
        for node in block["nodes"]:
            used = node["inputs"] + node.get("arguments", []) + node.get("exit", {}).get("values", [])
            assert all(value in known for value in used if type(value) is int), node
            assert "arguments" not in node or node["target"] in blocks, node
