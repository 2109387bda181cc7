"""Filling in the templates. Every value is escaped unless it is `Markup` made here."""

import re
from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from dlaudit import catalogue
from dlaudit.engines.base import RATE, Json
from dlaudit.prose import counted
from dlaudit.report import figures
from dlaudit.report.algorithms import algorithms_in, algorithms_of
from dlaudit.report.corrigendum import corrigendum
from dlaudit.report.drawings import as_text, drawings, story
from dlaudit.report.findings import BASES, STATES, Findings
from dlaudit.report.graph import dependency_graphs
from dlaudit.report.typesetting import linked, prose, shown, with_punctuation_held
from dlaudit.runner import witness
from dlaudit.runner.answer import after_name, answers
from dlaudit.runner.evidence import by_role, clause_verdicts, headlines, reasons, result_verdict
from dlaudit.runner.outcome import is_surprise
from dlaudit.runner.tasks import fingerprint, versions

GENERATOR = Markup('<meta name="generator" content="dlaudit report">')
"""Marks a page as one that may be overwritten."""
SECTIONS = {
    1: "Main theorems",
    2: "Birthday paradoxes",
    3: "Total orderings",
    4: "Monotone decision lists",
    5: "General decision lists",
    6: "Proofs of the birthday paradoxes",
    7: "Query lower bound",
    8: "Sample-based lower bounds",
}


def render_page(findings: Findings) -> str:
    """The page, which needs no other file."""
    script = _asset("page.js")
    page = _template("page.html").render(
        findings=findings,
        run=findings.run,
        graphs=dependency_graphs(findings.results),
        figures=figures.all_figures(),
        here={"code": fingerprint(), "versions": versions()},
        style=_asset("plot.css") + _asset("page.css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
    return with_punctuation_held(page)


def cost_picture() -> str:
    """An SVG file of queries against n, for each sublinear tester beside its learner."""
    return _template("picture.svg").render(figure=figures.query_growth(), style=_asset("plot.css"))


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {
        "catalogue": catalogue,
        "corrigendum": corrigendum,
        "counted": counted,
        "BASES": BASES,
        "GENERATOR": GENERATOR,
        "RATE": RATE,
        "SECTIONS": SECTIONS,
        "STATES": STATES,
    }
    environment.filters |= {
        "slug": lambda text: re.sub(r"[^\w.-]", "-", text),
        "number": "{:,}".format,
        "plain": str,  # For an attribute or a title, which cannot hold MathML.
        "prose": prose,
        "linked": linked,
        "story": story,
        "algorithms_in": algorithms_in,
        "algorithms_of": algorithms_of,
        "witness_file": witness.file_name,
        "witness_address": _witness_address,
    }
    wording = by_role, reasons, clause_verdicts, headlines, result_verdict, as_text, drawings
    environment.filters |= {function.__name__: function for function in wording}
    environment.filters |= {"answers": answers, "after_name": after_name}
    environment.tests["surprise"] = is_surprise
    return environment.get_template(name)


def _witness_address(found: Json) -> str:
    """The file itself, so that a page without its folder still has it."""
    return f"data:application/json;base64,{b64encode(witness.to_text(found).encode()).decode()}"


def _asset(name: str) -> Markup:
    return Markup((files(__package__) / "templates" / name).read_text("utf-8"))
