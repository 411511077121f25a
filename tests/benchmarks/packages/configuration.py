# PyYAML's pure-Python reader and writer.
import yaml

services = {f"service-{n}": {"image": f"shop/app:{n}.0", "ports": [8000 + n, 9000 + n], "weight": n / 8,
                             "note": "restarts: on failure\nlogs: to a file", "enabled": n % 3 == 0}
            for n in range(1500)}
text = yaml.safe_dump(services)
print(len(text), yaml.safe_load(text) == services)
