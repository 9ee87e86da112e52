"""`descant editor`."""

import contextlib
import webbrowser
from pathlib import Path

from ..core import printable
from ..editing.server import Editor
from ..editing.session import EditorSession
from ..io.blocks import Progress
from .options import Arguments, Command, Parser, add_tracker_parameters, given, set_command


def _serve(arguments: Arguments, _: Progress | None) -> list[str]:
    session = EditorSession(arguments.take, arguments.edits, **given(arguments))
    with Editor(session, arguments.port) as editor, contextlib.suppress(KeyboardInterrupt):
        print(f"The editor is at {editor.address}", flush=True)
        print(
            f"Edits are saved as you go, in {printable(session.edits)}. Ctrl-C stops.", flush=True
        )
        if not arguments.no_browser:
            webbrowser.open(editor.address)
        editor.serve_forever()
    return []


def define_editor(parser: Parser) -> None:
    set_command(parser, "TAKE", Command(_serve))
    add = parser.add_argument
    add("take", metavar="TAKE", type=Path, help="a recording of one voice")
    add("--edits", type=Path, metavar="FILE", help="default: TAKE.edits.txt, beside the take")
    add("--port", type=int, default=0, metavar="N", help="default: any that is free")
    add("--no-browser", action="store_true", help="only print the address")
    add_tracker_parameters(parser)
