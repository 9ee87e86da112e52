"""One preset, on a real singer, gives one sound in every live host."""

import numpy as np
import pytest

import descant
import sounds as s
from browsers import render
from daw import Daw
from sounds import RATE

SINGING = s.real_take()[: 6 * RATE // 512 * 512]
# The plug-in keeps its lead in time with the voices, and leaves the level to its track.
MESSAGES = ["key D", "align 1", "volume 0"]


@pytest.mark.parametrize(("number", "name"), [(3, "Barbershop"), (11, "Large choir")])
def test_pd_python_the_plug_in_and_the_browser_agree(phone, play, number, name):
    live = descant.Instrument()
    live.preset(name)
    live.set(key="D", align=1, volume=0)
    wanted = live.process(SINGING).T[:2]
    messages = [f"preset {number}", *MESSAGES]
    heard = {
        "Pd": play("descant_live~", SINGING, outlets="~~", messages=messages).signals,
        "plug-in": Daw(preset=name, key="D").play(SINGING),
        "browser": render(phone, SINGING, RATE, "descant-live", messages),
    }
    assert s.rms(wanted) > 0.02
    for host, sound in heard.items():
        assert s.db(s.rms(np.array(sound) - wanted) / s.rms(wanted)) < -60, host
