"""An object's help patch and its reference page."""

from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from py2max import Box

from .drawing import BOX_HEIGHT, Drawing
from .objects import MaxObject

# What to type in the box, and what to click, so that the help opens on something that works.
_FLAGS = {
    "descant_echo~": "@time 250 @feedback 0.4",
    "descant_lfo~": "@depth 50",
    "quaddelay~": "@delay1 250 @feedback1 0.4",
    "vibrato~": "@depth 50",
    "voices~": "@intervals -5 4 7 12",
}
_PROMPTS = {
    "chordtable": ["0", "4", "7"],
    "descant_melody~": ["read practice-tune.txt", "play"],
    "descant_spell": ["lead 67", "chord 62 65 67 71"],
    "inoctave": ["60", "66", "71"],
    "keydetect": ["57, 60, 64, 68, 69", "62, 66, 69, 73, 74"],
    "voicelead": ["chord Am7", "64", "67"],
}
_GIVING_NUMBERS = {"pitchdetect~", "descant_lfo~", "descant_melody~", "descant_score~"}
_WIDTH, _DEMO_WIDTH = 1100, 400


def _feed(drawing: Drawing, subject: MaxObject, box: Box, y: float) -> None:
    if subject.name in _PROMPTS:
        for place, prompt in enumerate(reversed(_PROMPTS[subject.name])):
            drawing.cord(drawing.message(prompt, 20 + 40 * place, y + 70 - 30 * place), box)
    elif subject.name == "descant_score~":
        for inlet, hz in enumerate((440, 445)):
            drawing.cord(drawing.box(f"sig~ {hz}", 20 + 200 * inlet, y + 70), box, inlet=inlet)
    elif subject.inlet_kinds[0] == "~":
        drawing.comment("Put on headphones, turn the audio on, and sing.", 20, y + 10, 320)
        drawing.cord(drawing.box("adc~ 1", 20, y + 70, 50), box)


def _add_chooser(drawing: Drawing, subject: MaxObject, box: Box, y: float) -> None:
    """Max's attrui has a menu of the attributes, and a control for the chosen one."""
    if settable := [row.name for row in subject.parameters.values() if not row.fixed]:
        drawing.hidden_cord(drawing.box("attrui", 100, y, 280, attr=settable[0]), box)


def _show(drawing: Drawing, subject: MaxObject, box: Box, y: float) -> None:
    signals = subject.outlet_kinds.count("~")
    step = (_DEMO_WIDTH - 60) / max(1, len(subject.outlet_kinds) - 1)
    for outlet in range(signals, len(subject.outlet_kinds)):
        drawing.cord(box, drawing.box("print", 20 + step * outlet, y, 40), outlet)
    if subject.name.endswith("~"):
        output = drawing.box("ezdac~", 20, y + 60, 45, height=45)
    heard = 0 if subject.name in _GIVING_NUMBERS else signals
    heard = 1 if subject.name in ("pitchcorrect~", "vibrato~") else heard
    for outlet in range(heard):
        quieter = drawing.cord(box, drawing.box("*~ 0.5", 20 + step * outlet, y), outlet)
        for side in (0, 1) if heard == 1 else (outlet % 2,):
            drawing.cord(quieter, output, inlet=side)
    for outlet in range(heard, signals):
        drawing.cord(box, drawing.box("number~", 20 + step * outlet, y, 70), outlet)


def _list_messages(drawing: Drawing, subject: MaxObject, box: Box) -> float:
    """Each can be clicked, unless it needs values. Returns the height of the list."""
    left, y = _DEMO_WIDTH + 60, 20.0
    rows = [
        (f"{row.name} {row.default_text}", True, row.description())
        for row in subject.parameters.values()
    ]
    rows += [(f"{m.name} {m.arguments}".strip(), not m.arguments, m.help) for m in subject.messages]
    fixed = tuple(f"{row.name} " for row in subject.parameters.values() if row.fixed)
    for words, complete, meaning in rows:
        words = words.removesuffix(" none")
        if complete and not words.startswith(fixed):
            drawing.hidden_cord(drawing.message(words, left, y, 150), box)
            height = float(BOX_HEIGHT)
        else:
            height = drawing.comment("@" * words.startswith(fixed) + words, left, y, 150)
        y += 6 + max(height, drawing.comment(meaning, left + 160, y, _WIDTH - left - 180))
    return y


def help_patch(subject: MaxObject, folder: Path) -> Drawing:
    drawing = Drawing(folder / f"{subject.name}.maxhelp", _WIDTH, 0)
    y = 20 + drawing.comment(subject.name, 20, 20, _DEMO_WIDTH, fontface=1)
    y += 6 + drawing.comment(f"{subject.summary}.", 20, y, _DEMO_WIDTH)
    y += 20 + drawing.comment(subject.ports_in_words, 20, y, _DEMO_WIDTH)
    flags = "@transpose 4" if subject.name.endswith("shift~") else _FLAGS.get(subject.name, "")
    box = drawing.box(f"{subject.name} {flags}".strip(), 20, y + 110, _DEMO_WIDTH - 40)
    _feed(drawing, subject, box, y)
    _show(drawing, subject, box, y + 160)
    _add_chooser(drawing, subject, box, y + 230)
    height = max(y + 290, _list_messages(drawing, subject, box) + 14)
    drawing.patcher.rect = drawing.patcher.rect._replace(h=min(height, 720))
    return drawing


def _explain(parent: Element, digest: str, description: str = "") -> None:
    SubElement(parent, "digest").text = digest
    SubElement(parent, "description").text = description or digest


def write_reference(subject: MaxObject, folder: Path) -> None:
    page = Element("c74object", name=subject.name, module="descant", category="descant")
    _explain(page, subject.summary, f"{subject.summary}. {subject.ports_in_words}")
    for side, ports in (("inlet", subject.inlet_kinds), ("outlet", subject.outlet_kinds)):
        listed = SubElement(page, f"{side}list")
        for index, port in enumerate(ports):
            kind = "signal" if port == "~" else "anything"
            _explain(SubElement(listed, side, id=str(index), type=kind), kind)
    listed = SubElement(page, "methodlist")
    for message in subject.messages:
        method = SubElement(listed, "method", name=message.name)
        arguments = SubElement(method, "arglist")
        for argument in message.arguments.lower().split():
            SubElement(arguments, "arg", name=argument, optional="0", type="atom")
        _explain(method, message.help)
    listed = SubElement(page, "attributelist")
    for row in subject.parameters.values():
        facts = {"get": "1", "set": str(int(not row.fixed)), "type": "atom", "size": "1"}
        _explain(SubElement(listed, "attribute", facts, name=row.name), row.help, row.description())
    indent(page)
    ElementTree(page).write(folder / f"{subject.name}.maxref.xml", "utf-8", xml_declaration=True)
