"""`descant check`."""

from collections.abc import Iterator
from pathlib import Path

from ..core import DescantError
from ..io.blocks import Progress
from ..pd import PdError
from ..pd.checks import CHECKS, check
from ..pd.checks.subject import stimulus
from .options import Arguments, Command, Parser, set_command


def _check(arguments: Arguments, _: Progress | None) -> Iterator[str]:
    failed = 0
    for box in arguments.boxes:
        try:
            report = check(
                box,
                messages=arguments.send,
                arrays={name: stimulus(1) for name in arguments.array},
                only=",".join(arguments.only),
                skip=",".join(arguments.skip),
                spare=",".join(arguments.spare),
                strict=arguments.strict,
                trust=arguments.trust,
                patience=arguments.patience,
                patches=arguments.patches,
                path=[*arguments.path, Path()],
                libraries=arguments.lib,
            )
        except (PdError, ValueError) as error:
            raise DescantError(getattr(error, "reason", error)) from error
        failed += not report
        print(report, flush=True)
    if failed:
        count = len(arguments.boxes)
        raise DescantError(
            f"{failed} of {count} objects failed" if count > 1 else "the check failed"
        )
    return iter(())


def define_check(parser: Parser) -> None:
    set_command(parser, "NAME...", Command(_check))
    parser.epilog = f"The checks: {', '.join(CHECKS)}. The exit status is 1 if any fails."
    add = parser.add_argument

    def add_list(name: str, metavar: str, words: str, kind: type = str) -> None:
        add(name, action="append", default=[], metavar=metavar, type=kind, help=words)

    add(
        "boxes",
        metavar="NAME",
        nargs="+",
        help="an object, with any arguments in quotes, or its file",
    )
    add_list("--path", "FOLDER", "where Pd should look, besides the present folder", Path)
    add_list("--lib", "NAME", "a library for Pd to load first")
    add_list("--send", "MESSAGE", "set the object up with this, in every check")
    add_list("--array", "NAME", "make an array with a second of sound in it")
    add_list("--only", "CHECKS", "run only these, separated by commas")
    add_list("--skip", "CHECKS", "leave these out")
    add_list("--spare", "SELECTORS", "never send these messages")
    add("--strict", action="store_true", help="a note is a failure too")
    add("--trust", action="store_true", help="let it reach your files, devices and the network")
    add("--patience", type=float, default=1, metavar="S", help="a step that takes longer is a hang")
    add(
        "--patches",
        type=Path,
        default=Path("descant-check"),
        metavar="FOLDER",
        help="for the patches that show failures; default: descant-check",
    )
