"""The commands that need no window. Results go to standard output, notes and refusals to standard error."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path

from ..engine import transform
from ..engine.constructions import METHOD_NAMES, build, method_named, review
from ..engine.constructions.svp.generators import generator_lines, generator_text, recovered_generators
from ..engine.formats import FORMATS, bank_json, export
from ..engine.formats.data import read_data, write_bands, write_data
from ..engine.formats.examples import examples
from ..engine.formats.report import report_json, report_text
from ..engine.measures.figures.report import report
from ..engine.measures.reconstruction import check
from ..engine.model import BadInput, Bank, BankwrightError, Design, NoBank, Note, Remedy
from ..engine.model.dilation import matrix_text
from ..engine.shaping.editing import design_from
from .subject import read_subject


def reported(command: Callable[[], None]) -> int:
    """The command's exit status."""
    try:
        command()
    except BankwrightError as refusal:
        _say(f"bankwright: {refusal}", refusal.remedies)
        return 2 if isinstance(refusal, BadInput) else 1
    except MemoryError:
        _say("bankwright: The memory ran out before the work was done.")
        return 1
    return 0


def _say(text: str, remedies: Iterable[Remedy] = ()) -> None:
    print(text, file=sys.stderr)
    for remedy in remedies:
        print(f"  {remedy.label}: {_flags(remedy) or 'a button in the window'}", file=sys.stderr)


def _flags(remedy: Remedy) -> str:
    """The remedy as flags, if flags can say it."""
    changes = remedy.changes
    if changes.keys() - {"dilation", "method", "options"}:
        return ""
    flags = ["--repair"] * remedy.repair
    flags += [f'--dilation "{matrix_text(changes["dilation"])}"'] if "dilation" in changes else []
    flags += [f"--method {changes['method']}"] if "method" in changes else []
    for key, value in changes.get("options", {}).items():
        flags.append(f"--option {key}={value if isinstance(value, str) else json.dumps(value, separators=(',', ':'))}")
    return " ".join(flags) if sum(map(len, flags)) < 200 else ""


def _tell(notes: Iterable[Note]) -> None:
    for note in notes:
        _say(f"{'warning' if note.warning else 'note'}: {note.text}", note.remedies)


def _subject(options: Namespace) -> Design | Bank:
    reading = read_subject(options)
    _tell(reading.notes)
    return reading.content if isinstance(reading.content, Bank) else design_from(reading.content)


def _bank(subject: Design | Bank) -> Bank:
    """A verified bank."""
    if isinstance(subject, Bank):
        if faults := check(subject).faults:
            raise NoBank(f"The bank is broken: {faults[0]}.")
        return subject
    bank = build(subject)
    _tell(bank.notes)
    _tell(review(bank))
    return bank


def _design(options: Namespace) -> None:
    bank = _bank(design_from(_subject(options)))
    _tell(Note(f"{label}: {text}") for label, text in bank.facts)
    if options.output is not None:
        export(bank, options.output, options.format)
    elif options.format in (None, "json"):
        print(bank_json(bank).rstrip("\n"))
    else:
        raise BadInput("Only the bank file is printed. Give -o FILE for another format.")


def _export(options: Namespace) -> None:
    export(_bank(_subject(options)), options.output, options.format)


def _inspect(options: Namespace) -> None:
    subject = _subject(options)
    if isinstance(subject, Bank):
        figures = report(subject, slow=True)
    else:
        lowpasses = method_named(subject.method).lowpasses(subject)
        _tell(lowpasses.notes)
        figures = report((lowpasses.filters[0], lowpasses.dilation), slow=True)
    data, text = report_json(figures), report_text(figures).rstrip("\n")
    if options.generators:
        bank = _bank(subject)
        generators = bank.generators or recovered_generators(bank)
        data["generators"] = [[generator_text(p, exact=bank.exact) for p in pair] for pair in generators]
        lines = generator_lines(generators, exact=bank.exact) or "None are needed: the lowpasses are dual."
        text += f"\n\nGenerators k, l, with 1 − H·G* = Σ k·conj(l)\n{lines}"
    print(json.dumps(data) if options.json else text)


def _plot(options: Namespace) -> None:
    from .launch import without_a_window

    application = without_a_window()
    from ..widgets.panels.content import View
    from ..widgets.plots.figure_file import check_suffix, save_sheet
    from ..widgets.plots.sheet import Display
    from .jobs.sheets import Sides, divergence_marked, picture_sheet

    check_suffix(Path(options.output))
    bank = _bank(_subject(options))
    sheet = picture_sheet(Sides.of(bank), View(options.show, options.page - 1, level=options.level), fine=True)
    if sheet.pages > 1:
        _tell([Note(f"This is page {min(options.page, sheet.pages)} of {sheet.pages}; --page picks another.")])
    if options.show == "functions":
        sheet = divergence_marked(sheet, report(bank, slow=True))
    save_sheet(sheet, Display(scale=options.scale), Path(options.output), bank.name)
    application.processEvents()


def _apply(options: Namespace) -> None:
    bank = _bank(_subject(options))
    data, channel_axis = read_data(options.data)
    bands = transform.decompose(bank, data, options.levels, channel_axis=channel_axis)
    if options.keep is not None:
        bands = transform.keep_largest(bands, options.keep)
    if Path(options.output).suffix.lower() == ".npz":
        write_bands(options.output, bands)
    else:
        write_data(options.output, transform.reconstruct(bank, bands), data)


def _examples(_: Namespace) -> None:
    width = max(map(len, examples()))
    for name, example in examples().items():
        print(f"{name:{width}}  {example.design.name}  [{example.group}]")


def _methods(_: Namespace) -> None:
    for name in METHOD_NAMES:
        method = method_named(name)
        print(f"{name}: {method.summary}")
        for option in method.options:
            print(f"    {option.name}: {option.help}")
            for choice, text in option.choices.items():
                print(f"        {choice}{' (default)' * (choice == option.default)}: {text}")


def _formats(_: Namespace) -> None:
    for name, form in FORMATS.items():
        print(f"{name:6}  {form.suffix:5}  {form.title}")


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "design": _design,
    "export": _export,
    "inspect": _inspect,
    "plot": _plot,
    "apply": _apply,
    "examples": _examples,
    "methods": _methods,
    "formats": _formats,
}
