import platform
import subprocess

import numpy as np
import pytest

from sounds import BUILD, noise


def test_every_kernel_agrees_with_the_scalar_one_and_the_widest_is_chosen():
    report = subprocess.run([BUILD / "tests/check_kernels"], capture_output=True, check=True)
    *rows, chosen = (line.split() for line in report.stdout.decode().splitlines())
    for name, kernel, error in rows:
        assert float(error) < 1e-4, (name, kernel)
    vector = {"x86_64": "sse2", "aarch64": "neon", "arm64": "neon"}.get(platform.machine())
    assert {"scalar", vector or "scalar"} <= {row[0] for row in rows}
    assert chosen[0] == rows[-1][0]


def test_the_fast_trigonometry_agrees_with_numpy():
    report = subprocess.run([BUILD / "tests/run_trig"], capture_output=True, check=True)
    turns, cosine, sine, angle = np.loadtxt(report.stdout.splitlines()).T
    exact = np.exp(2j * np.pi * turns)
    assert np.abs(cosine + 1j * sine - exact).max() < 1e-5
    assert np.abs(np.angle(np.exp(2j * np.pi * angle) / exact)).max() / (2 * np.pi) < 1e-5


@pytest.mark.parametrize("size", [16, 32, 512, 8192])
def test_the_fft_agrees_with_numpy(size):
    samples = noise(1)[:size]
    command = [BUILD / "tests/run_fft", str(size)]
    output = subprocess.run(command, input=samples.tobytes(), capture_output=True, check=True)
    re, im, inverse = np.split(np.frombuffer(output.stdout, np.float32), [size // 2 + 1, size + 2])
    assert np.allclose(re + 1j * im, np.fft.rfft(samples), atol=1e-4)
    assert np.allclose(inverse, samples, atol=1e-6)
