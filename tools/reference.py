"""Print docs/reference.md from the core's parameter tables."""

from collections.abc import Iterator

import descant
from descant.core.classes import CoreClass

INTRODUCTION = """\
# Parameter reference

`make reference` writes this page from the tables in the core.

A parameter is a creation flag (`-min 80`) and a message (`min 80`) in Pd, a keyword (`min=80`) in
Python, and an option (`--min 80`, with `-` for `_`) of the command. A choice can also be given by
its place in the list, from 0. Inlets, outlets and shared messages are in [objects.md](objects.md).
"""


def section(core_class: CoreClass) -> Iterator[str]:
    name, rows, about = core_class.name, core_class.parameters, f"{core_class.summary}."
    if name in descant.MODULES:
        about += f" Python: `descant.{descant.MODULES[name].__name__}`."
    if core_class.positional:
        about += f" Arguments without flags: `{' '.join(list(rows)[: core_class.positional])}`."
    yield f"\n## {name}\n\n{about}\n"
    yield "| Parameter | Values | Default | Meaning |\n|---|---|---|---|"
    for row in rows.values():
        yield f"| `{row.name}` | {row.allowed} | {row.default_text} | {meaning(row)} |"
    if core_class.messages:
        yield "\n| Message | Meaning |\n|---|---|"
    for message in core_class.messages:
        yield f"| `{f'{message.name} {message.arguments}'.rstrip()}` | {message.help} |"


def modes() -> Iterator[str]:
    rows = descant.Harmonizer.parameters
    own = ("chord", "scale", "midi", "auto", "score")
    yield "\n## Which settings act in which mode\n"
    yield "In `harmonizer~`. Any other setting acts in every mode.\n"
    yield f"| Setting | the tables | {' | '.join(f'`{mode}`' for mode in own)} |"
    yield "|---" * (2 + len(own)) + "|"
    for row in rows.values():
        if row.needs.startswith("mode "):
            marks = ("yes" * (mode in row.needs.split()) for mode in ("major", *own))
            yield f"| `{row.name}` | {' | '.join(marks)} |"


def meaning(row: descant.Parameter) -> str:
    if not row.needs:
        return row.help
    name, *choices = row.needs.split()
    which = " or ".join(choices).replace("not or", "other than") or "above 0"
    return f"{row.help}; needs `{name}` {which}"


def main() -> None:
    print(INTRODUCTION, end="")
    print("\n".join(modes()))
    for core_class in CoreClass.every():
        print("\n".join(section(core_class)))


if __name__ == "__main__":
    main()
