# Jinja2: compiling templates, and rendering them with escapes.
import zlib

from jinja2 import DictLoader, Environment

BASE = "<title>{% block title %}{% endblock %}</title>{% block body %}{% endblock %}"
PAGE = """{% extends "base" %}{% block title %}Page NUMBER{% endblock %}
{% block body %}{% macro cell(value) %}<td>{{ value }}</td>{% endmacro %}
{% for group, members in rows | groupby("group") %}<h2>{{ group | title }}</h2>
{% for row in members | sort(attribute="price") %}<tr class="{{ loop.cycle('odd', 'even') }}">
{{ cell(row.name | upper) }}{{ cell("%.2f" | format(row.price)) }}{% if row.price > NUMBER %}dear{% endif %}</tr>
{% endfor %}{% endfor %}{% endblock %}"""
pages = {f"page{n}": PAGE.replace("NUMBER", str(n)) for n in range(80)}
environment = Environment(loader=DictLoader({"base": BASE, **pages}), autoescape=True)
rows = [{"group": f"group {n % 7}", "name": f"<item {n}>", "price": n * 37 % 101 / 1.5} for n in range(600)]
for name in pages:
    print(zlib.crc32(environment.get_template(name).render(rows=rows).encode()))
