"""What json reads, it must write and read again as the same."""
import json


def check(data):
    try:
        value = json.loads(data)
    except ValueError:
        return
    text = json.dumps(value)
    assert json.dumps(json.loads(text)) == text
    assert json.dumps(json.loads(json.dumps(value, indent=1, ensure_ascii=False))) == text
