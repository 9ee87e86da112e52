"""The Max package's patches and pages. Writing them lints them with py2max."""

import json
import plistlib
import re
from xml.etree import ElementTree

import lief
import numpy as np
import pytest
from packager.max import objects, package

import machines
import sounds as s
from classes import BY_NAME
from descant.pd.patchtext import Canvas
from sounds import BUILD, RATE


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("descant")
    package.write_patches(folder)
    return folder


def read(path):
    patcher = json.loads(path.read_text())["patcher"]
    cords = [
        (*each["patchline"]["source"], *each["patchline"]["destination"])
        for each in patcher["lines"]
    ]
    return {each["box"]["id"]: each["box"] for each in patcher["boxes"]}, cords


def in_pd(text):
    return re.sub(r"@(?=[a-z])", "-", text).replace("$", "\\$")


@pytest.mark.parametrize("name", objects.names())
def test_the_page_and_the_help_have_every_parameter_and_every_click_works(folder, play, name):
    parameters = BY_NAME[name].parameters
    page = ElementTree.parse(folder / f"docs/refpages/{name}.maxref.xml")
    assert [row.get("name") for row in page.iter("attribute")] == list(parameters)

    boxes, cords = read(folder / f"help/{name}.maxhelp")
    assert set(parameters) <= {box.get("text", "-").split()[0].strip("@") for box in boxes.values()}
    (subject,) = (b for b in boxes.values() if b["maxclass"] == "newobj" and name in b["text"])
    senders = [boxes[source] for source, _, sink, _ in cords if sink == subject["id"]]
    clicks = [box["text"] for box in senders if box["maxclass"] == "message"]
    errors = play(in_pd(subject["text"]), outlets="", messages=clicks).errors
    # Some clicks need a chart, a tune or a piece first.
    assert [error for error in errors if not re.search("no (chart|notes|cue)", error)] == []


def as_pd_patch(path):
    """A dial or a menu becomes a box that sends its first value, and takes others by its name."""
    boxes, cords = read(path)
    canvas, made = Canvas(), {}
    twins = {"adc~ 1": "inlet~", "prepend intervals": "cyclone/prepend intervals"}
    sides = [canvas.add("outlet~"), canvas.add("outlet~")]
    for key, box in boxes.items():
        if box["maxclass"].startswith("live."):
            value = box["saved_attribute_attributes"]["valueof"]
            name = value["parameter_longname"].replace(" ", "-")
            made[key] = canvas.add(f"f {value['parameter_initial'][0]}", canvas.add("loadbang"))
            canvas.connect(canvas.add(f"receive {name}"), 0, made[key], 0)
        elif box["maxclass"] in ("newobj", "message"):
            kind = "msg" if box["maxclass"] == "message" else "obj"
            made[key] = canvas.add(twins.get(box["text"], in_pd(box["text"])), kind=kind)
    for source, outlet, sink, inlet in cords:
        place = (made[sink], inlet) if sink in made else (sides[inlet], 0)
        canvas.connect(made[source], outlet, *place)
    return canvas.text()


@pytest.mark.parametrize(
    ("turns", "chord"), [([], (62, 65, 67, 71)), (["; key 7", "; mode 1"], (58, 62, 67, 70))]
)
def test_the_harmonizers_wiring_sings_the_tables_chords(folder, play, tmp_path, turns, chord):
    (tmp_path / "twin.pd").write_text(as_pd_patch(folder / "extras/descant-harmonizer.maxpat"))
    turns = [(0.01, turn) for turn in ["; dry 0", *turns]]
    result = play(tmp_path / "twin.pd", s.tone(s.hz_of(67)), outlets="~~", messages=turns)
    assert result.errors == []
    heard = np.sum(result.signals, axis=0)[RATE // 3 :]
    assert np.abs([s.cents_off(heard, note) for note in chord]).max() < 5


@pytest.mark.skipif(machines.CROSS != ["all"], reason="needs `make package`")
def test_the_mac_bundles_are_for_both_processors():
    bundles = [*package.FOLDER.glob("externals/*.mxo"), BUILD / "vst3/macOS/descant.vst3"]
    assert len(bundles) == len(objects.names()) + 1
    for bundle in bundles:
        facts = plistlib.loads((bundle / "Contents/Info.plist").read_bytes())
        slices = lief.MachO.parse(str(bundle / "Contents/MacOS" / facts["CFBundleExecutable"]))
        assert [each.header.cpu_type.name for each in slices] == ["X86_64", "ARM64"]
        assert (bundle / "Contents/PkgInfo").read_text() == facts["CFBundlePackageType"] + "????"
