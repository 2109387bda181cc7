"""Write proofs_notes/ and the README's table and picture, or check that they are current.

Usage: python tools/notes.py RESULTS.json [--check]

The run must have had `--lean`. The notes give each verdict without the Lean proofs, then with them.
"""

import re
import sys
import textwrap
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path

from dlaudit import catalogue
from dlaudit.claims import all_checks, audit_checks
from dlaudit.engines.base import Json
from dlaudit.prose import markdown
from dlaudit.report import corrigendum
from dlaudit.report.page import cost_picture
from dlaudit.runner import witness
from dlaudit.runner.answer import after_name, answers
from dlaudit.runner.evidence import (
    by_role,
    clause_verdicts,
    headlines,
    result_verdict,
    scope_lines,
    typeset,
)
from dlaudit.runner.results import result_record
from dlaudit.runner.stored import read_json, write_files
from dltest.errors import InputError

ROOT = Path(__file__).resolve().parent.parent
NOTES = ROOT / "proofs_notes"
HEADER = "<!-- Written by `make notes` from verify/dlaudit/claims/ and a run. Do not edit. -->"


def main(results: str, *flags: str) -> int:
    run = read_json(Path(results))
    whole = [check.id for check in all_checks().values() if check.subject != "self"]
    if [c["id"] for c in run["checks"]] != whole or run["deep"]:
        sys.exit(f"{results} is not a whole default run with --lean")
    if off := [c["id"] for c in run["checks"] if c["verdict"] != c["expected"]]:
        sys.exit(f"{results} has verdicts that are not as expected: {', '.join(off)}")
    if off := list(corrigendum.unbacked({c["id"]: c["verdict"] for c in run["checks"]})):
        sys.exit(f"{results} does not bear out the corrigendum on {', '.join(off)}")
    run["results"] = [without_lean(result, run) for result in run["results"]]
    wanted = dict(files(run))
    stale = [p for p, text in wanted.items() if not p.exists() or p.read_text("utf-8") != text]
    spare = [p for p in NOTES.rglob("*.*") if p not in wanted]
    if "--check" in flags:
        for path in stale + spare:
            print(f"{path.relative_to(ROOT)} is stale: run `make notes`", file=sys.stderr)
        return int(bool(stale + spare))
    write_files({path: wanted[path] for path in stale})
    for path in spare:
        path.unlink()
    return 0


def without_lean(result: Json, run: Json) -> Json:
    """A result as the default audit judges it. The whole run's verdict is under "lean"."""
    number = result["result"]
    checks = [c for c in run["checks"] if c["result"] == number and c["engine"] != "lean"]
    return result_record(number, checks) | {"lean": result}


def with_lean(result: Json, words: Callable[[Json], str] = result_verdict) -> str:
    """What the Lean proofs change, if anything."""
    lifted = result["lean"]
    if words(lifted) != words(result):
        return words(lifted)
    return clause_verdicts(lifted) if clause_verdicts(lifted) != clause_verdicts(result) else ""


def files(run: Json) -> Iterator[tuple[Path, str]]:
    yield NOTES / "README.md", page(index(run))
    yield NOTES / "errata.md", page(errata(run))
    yield NOTES / "corrigendum.md", corrigendum_page()
    for number, results in groupby(run["results"], key=lambda r: section_of(r["result"])):
        parts = (part for result in results for part in note(result, run))
        yield NOTES / f"section-{number}.md", page([f"# Section {number}", *parts])
    for check in run["checks"]:
        if check["witness"]:
            path = NOTES / witness_path(check)
            yield (
                path,
                path.read_text("utf-8") if replays(path) else witness.to_text(check["witness"]),
            )
    yield ROOT / "docs" / "images" / "cost.svg", cost_picture()
    readme = (ROOT / "README.md").read_text("utf-8")
    parts = {"claims": main_claims(run), "summary": summary(run), "repairs": repairs()}
    parts["answer"] = answer(run | {"results": [result["lean"] for result in run["results"]]})
    marked = r"(?s)(<!-- (\w+) -->\n).*?(<!-- /\2 -->)"
    yield ROOT / "README.md", re.sub(marked, lambda m: f"{m[1]}{parts[m[2]]}\n{m[3]}", readme)


def replays(path: Path) -> bool:
    """A saved witness stays while it works, even if another solver version finds another."""
    try:
        return witness.replay(read_json(path), 600) is not None
    except InputError:
        return False


def answer(run: Json) -> str:
    return "\n".join(
        fill(f"- **Theorem {entry['result']}** {markdown(after_name(entry))}", "  ")
        for entry in answers(run)
    )


def main_claims(run: Json) -> str:
    rows = [
        [words, note_link(number, "proofs_notes/"), verdict]
        for number, words, verdict, _ in headlines(run["results"])
    ]
    return table(["Claim", "Lemma", "Verdict of this clause alone"], rows)


def corrigendum_page() -> str:
    """The source, with its formulas as GitHub reads them, and its checks and errata as links."""

    def linked(name: re.Match[str]) -> str:
        if check := all_checks().get(name[1]):
            return f"[{name[0]}]({note_address(check.result)})"
        return link(name[1]) if name[1] in catalogue.errata() else name[0]

    text = re.sub(r"`([^`]+)`", linked, corrigendum.source().strip())
    return page([corrigendum.FORMULA.sub(r"$`\1`$", text)])


def repairs() -> str:
    faults = (e for e in catalogue.errata().values() if e.to_implement)
    return "\n".join(
        f"- {markdown(e.to_implement)} ([why](proofs_notes/errata.md#{e.id}))" for e in faults
    )


def summary(run: Json) -> str:
    groups = defaultdict[tuple[str, str], list[str]](list)
    for result in run["results"]:
        groups[short_verdict(result), with_lean(result, short_verdict)].append(result["result"])
    ranked = sorted(groups.items(), key=lambda group: -len(group[1]))
    rows = [[*verdicts, str(len(numbers)), ", ".join(numbers)] for verdicts, numbers in ranked]
    kinds = Counter(erratum.severity for erratum in catalogue.errata().values())
    remarks = kinds.pop("remark")
    found = (
        f"The {len(audit_checks())} checks back [{kinds.total()} errata](proofs_notes/errata.md): "
        f"{kinds['false']} false as printed, {kinds['gap']} gaps in proofs, "
        f"{kinds['undefined']} undefined cases and {kinds['typo']} entries for typos. "
        f"Another {remarks} entries are remarks, and no fault."
    )
    return f"{table(['Verdict', 'With `--lean`', 'Count', 'Results'], rows)}\n\n{fill(found)}"


def short_verdict(result: Json) -> str:
    return result_verdict(result | {"proof_gap": False})


def index(run: Json) -> Iterator[str]:
    yield "# Verdicts"
    yield fill(
        "The outcome of `dlaudit check` with its default bounds. Each result links to a note on "
        "its checks, which has those that decide it first. A result is as strong as its weakest "
        "clause. The column for `--lean` has what the [Lean proofs](../docs/theorems.md) change. "
        "See also the [corrigendum](corrigendum.md), the [errata](errata.md), "
        "[what the verdicts mean](../docs/checking.md) and "
        "[what the audit does not establish](../docs/limits.md)."
    )
    rows = []
    for result in run["results"]:
        number = result["result"]
        faults = [e for e in catalogue.errata().values() if number in e.results]
        links = ", ".join(link(e.id) for e in faults if e.severity not in catalogue.HARMLESS)
        verdicts = result_verdict(result), clause_verdicts(result), with_lean(result)
        rows.append([note_link(number), markdown(result["title"]), *verdicts, links])
    header = ["Result", "Subject", "Verdict", "By clause", "With `--lean`", "Errata, typos aside"]
    yield table(header, rows)


def note(result: Json, run: Json) -> Iterator[str]:
    entry = catalogue.results()[result["result"]]
    yield f"## {entry.number}"
    yield fill(f"**{markdown(entry.title)}** ({entry.kind}): {result_verdict(result)}.")
    if lifted := with_lean(result):
        yield fill(f"With [`--lean`](../docs/theorems.md): {lifted}.")
    yield from (fill(markdown(text)) for text in (entry.statement, entry.pointer) if text)
    checks = (check for check in run["checks"] if check["result"] == entry.number)
    rows = [row(typeset(check)) for group in by_role(checks).values() for check in group]
    yield table(["Check", "Claim", "Scope", "Verdict"], rows)
    faults = [e.id for e in catalogue.errata().values() if entry.number in e.results]
    parts = {
        "Clauses": "; ".join(f"{c['name']}: {result_verdict(c)}" for c in result["clauses"]),
        "Encoding": markdown(entry.encoding),
        "Why the scope covers it": markdown(entry.coverage),
        "Trusted": markdown(entry.trusted),
        "Not checked": markdown(entry.unchecked),
        "Depends on": ", ".join(entry.depends),
        "Errata": ", ".join(map(link, faults)),
    }
    yield "\n".join(fill(f"- **{name}:** {text}", "  ") for name, text in parts.items() if text)


def row(check: Json) -> list[str]:
    scope = "; ".join(map(markdown, scope_lines(check)))
    kind = f"{check['subject']}, {check['reading']}" + ", proof step" * (check["part"] == "proof")
    return [f"`{check['id']}` ({kind})", markdown(check["statement"]), scope, verdict(check)]


def verdict(check: Json) -> str:
    if check["witness"]:
        return f"[refuted]({witness_path(check)})"
    return str(check["verdict"]) + " with `--lean`" * (check["engine"] == "lean")


def errata(run: Json) -> Iterator[str]:
    yield "# Errata"
    yield fill(
        f"{catalogue.UNCONFIRMED} `dlaudit check ID` runs the checks of an erratum, and "
        "`dlaudit replay FILE` runs a saved witness again without a solver."
    )
    for severity, entries in groupby(catalogue.errata().values(), key=lambda e: e.severity):
        yield f"## {catalogue.SEVERITIES[severity]}"
        for e in entries:
            yield f"### {e.id}"
            yield fill(f"**{markdown(e.title)}** ({markdown(e.where)}). {markdown(e.fault)}")
            checks = [c for c in run["checks"] if c["erratum"] == e.id]
            shown = ", ".join(f"`{c['id']}` ({c['reading']}: {verdict(c)})" for c in checks)
            advice = "Advice" if severity == "remark" else "Repair"
            parts = {advice: markdown(e.repair), "Argument": markdown(e.argument), "Checks": shown}
            yield "\n".join(fill(f"- **{k}:** {text}", "  ") for k, text in parts.items() if text)


def page(blocks: Iterable[str]) -> str:
    return "\n\n".join([HEADER, *blocks]) + "\n"


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(r)} |" for r in [header, ["---"] * len(header), *rows])


def fill(text: str, indent: str = "") -> str:
    """Wrap a paragraph, so that no line splits a formula or starts like a list or a quote."""
    text = re.sub(r"\$`.+?`\$", lambda formula: formula[0].replace(" ", "\0"), text)
    glued = re.sub(r" (?=[-+>=#]|\d+[.)] )", "\0", text)
    options = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.fill(glued, 100, subsequent_indent=indent, **options).replace("\0", " ")


def link(erratum: str) -> str:
    return f"[{erratum}](errata.md#{erratum})"


def note_link(number: str, folder: str = "") -> str:
    return f"[{number}]({folder}{note_address(number)})"


def note_address(number: str) -> str:
    return f"section-{section_of(number)}.md#{number.replace('.', '')}"


def section_of(number: str) -> int:
    return catalogue.result_order(number)[0]


def witness_path(check: Json) -> str:
    return f"witnesses/{check['id'].replace('/', '-')}.json"


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
