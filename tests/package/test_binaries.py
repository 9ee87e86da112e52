"""The checks that stand between a build and an archive must be able to fail."""

import re
import subprocess
from dataclasses import replace

import pytest

import machines
from sounds import LIBRARY

# isort: split
from packager import PackagingError, binaries, contents, inspection, pd_headers

pytestmark = pytest.mark.skipif(
    not machines.NATIVE or machines.NATIVE.system != "Linux", reason="makes ELF files"
)

PROBE = "#include <m_pd.h>\nvoid probe_tilde_setup(void) { class_new(0, 0, 0, 0, 0, 0); }\n"


@pytest.fixture
def here():
    """This platform, with no promise about old systems, which a native build cannot keep."""
    return replace(machines.NATIVE, oldest=(99, 0))


@pytest.fixture
def make(tmp_path):
    def compile_probe(*flags, more=""):
        (tmp_path / "probe.c").write_text(PROBE + more)
        command = ["cc", "-shared", "-fPIC", f"-I{pd_headers()}", "probe.c", *flags]
        subprocess.run([*command, "-o", "probe~.pd_linux"], cwd=tmp_path, check=True)
        return tmp_path / "probe~.pd_linux"

    return compile_probe


def check(path, platform, size=32):
    inspection.check(path, platform, size, inspection.names_in(pd_headers()))


@pytest.mark.parametrize("name", contents.externals())
def test_each_external_passes(here, name):
    check(LIBRARY / f"{name}.pd_linux", here)


@pytest.mark.parametrize(("built", "other"), [(32, 64), (64, 32)])
def test_the_float_size_must_be_right(make, here, built, other):
    probe = make(f"-DPD_FLOATSIZE={built}")
    check(probe, here, built)
    with pytest.raises(PackagingError, match=f"has float size {built}, not {other}"):
        check(probe, here, other)


@pytest.mark.parametrize("name", [*machines.PLATFORMS])
def test_the_system_and_the_processor_must_be_right(make, here, name):
    other = machines.PLATFORMS[name]
    other = replace(other, cpu="ppc") if name == here.name else other
    with pytest.raises(PackagingError, match=f"is for {here.name}, not {other.name}"):
        check(make(), other)


@pytest.mark.parametrize(
    ("flags", "more", "fault"),
    [
        (["-fvisibility=hidden"], "", "does not export probe_tilde_setup"),
        (["-Dprobe_tilde_setup=probe_setup"], "", "does not export probe_tilde_setup"),
        ([], "int helper;", "exports helper"),
        (["-Wl,--no-as-needed", "-lresolv"], "", "needs the library libresolv"),
        (["-Dclass_new=class_old"], "", "needs class_old, which Pd does not have"),
    ],
)
def test_a_faulty_binary_is_refused(make, here, flags, more, fault):
    with pytest.raises(PackagingError, match=f"probe~.pd_linux {fault}"):
        check(make(*flags, more=more), here)


def test_a_binary_that_needs_a_newer_glibc_is_refused(here):
    with pytest.raises(PackagingError, match=r"needs glibc 2\.\d+, but must load on 2\.1$"):
        check(LIBRARY / "pitchdetect~.pd_linux", replace(here, oldest=(2, 1)))


def test_an_unsigned_binary_for_apple_silicon_is_refused(make):
    mac = machines.PLATFORMS["Darwin-arm64"]
    binary = replace(binaries.read(make()), system="Darwin", cpu="arm64", libraries=frozenset())
    for signed in (True, False):
        found = inspection.faults(replace(binary, signed=signed), "probe~", mac, 32, {"class_new"})
        assert ["no signature" in fault for fault in found] == ([] if signed else [True])


def test_what_is_missing_or_not_a_binary_is_refused(here, tmp_path):
    with pytest.raises(PackagingError, match="was not built"):
        check(tmp_path / "probe~.pd_linux", here)
    (tmp_path / "probe~.pd_linux").write_text(PROBE)
    with pytest.raises(PackagingError, match="is not an ELF, Mach-O or PE binary"):
        check(tmp_path / "probe~.pd_linux", here)


@pytest.mark.parametrize("name", ["keydetect", "pitchdetect~", "psolashift~", "pvshift~"])
def test_an_external_holds_no_engine_but_its_own(name):
    symbols = subprocess.check_output(["nm", LIBRARY / f"{name}.pd_linux"], text=True)
    engines = re.findall(r" dsc_(psola|dl|pv|harm)_shifter$", symbols, re.MULTILINE)
    assert [f"{engine}shift~" for engine in engines] == ([name] if "shift" in name else [])
