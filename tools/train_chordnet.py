"""Train chorddetect~'s network on chords that this script renders, and write its weights.

    python tools/train_chordnet.py externals/core/analysis/chordnet_weights.c

The chroma comes from the installed core, so the network learns what it will be given. Run
`make format` afterwards. No recording is used.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from descant import ChordDetect

Array = NDArray[np.float64]

RATE = 11025
QUALITIES = ((0, 4, 7), (0, 3, 7), (0, 4, 7, 10), (0, 4, 7, 11), (0, 3, 7, 10))
SHARES = (0.32, 0.32, 0.12, 0.12, 0.12)
HIDDEN_UNITS = 35
CHORDS = 4000
EPOCHS = 25
BATCH = 256
ROTATIONS = (np.arange(12)[:, None] + np.arange(12)) % 12


def voicing(random: np.random.Generator, root: int, steps: tuple[int, ...]) -> list[int]:
    """Every note of the chord and some doublings, over a bass that is usually the root."""
    lowest = int(random.integers(38, 58))
    bass_step = 0 if random.random() < 0.75 else int(random.choice(steps))
    bass = lowest + (root + bass_step - lowest) % 12
    others = [step for step in steps if step != bass_step]
    others += list(random.choice([0, 0, 7, steps[1]], random.integers(0, 4)))
    floors = bass + random.integers(3, 17, len(others))
    return [bass, *(f + (root + step - f) % 12 for step, f in zip(others, floors, strict=True))]


def render(random: np.random.Generator, notes: list[int]) -> Array:
    """Strings that are plucked, struck or bowed, with uneven partials, out of tune and in noise."""
    now = np.arange(int(0.6 * RATE)) / RATE
    tilt, decay, stiffness = random.uniform((0.5, 0, 0), (2.2, 4, 2e-4))
    tuning, strum = random.uniform((-0.3, 0), (0.3, 0.02))
    sound = np.zeros_like(now)
    for place, note in enumerate(notes):
        hz = 440 * 2 ** ((note + tuning + random.normal(0, 0.06) - 69) / 12)
        numbers = np.arange(1, min(16, int(3000 / hz)) + 1)
        levels = numbers**-tilt * 10 ** (random.normal(0, 5, len(numbers)) / 20)
        partials = hz * numbers * np.sqrt(1 + stiffness * numbers**2)
        waves = np.sin(2 * np.pi * (np.outer(partials, now) + random.random((len(numbers), 1))))
        fades = np.exp(-np.outer(decay * np.sqrt(numbers), now))
        sound += (
            10 ** (random.normal(0, 4) / 20) * (levels @ (waves * fades)) * (now > place * strum)
        )
    noise = random.standard_normal(len(now)) * 10 ** (random.uniform(-45, -15) / 20)
    return np.asarray(0.1 * (sound / sound.std() + noise))


def examples(random: np.random.Generator, count: int) -> tuple[Array, NDArray[np.int64]]:
    detector, rows, labels = ChordDetect(RATE), [], []
    for _ in range(count):
        root, quality = int(random.integers(12)), int(random.choice(len(QUALITIES), p=SHARES))
        detector.reset()
        chroma = detector.process(render(random, voicing(random, root, QUALITIES[quality]))).chroma
        rows += list(chroma[2:])
        labels += [len(QUALITIES) * root + quality] * len(chroma[2:])
    return np.array(rows, float), np.array(labels)


def with_bias(values: Array) -> Array:
    return np.concatenate([values, np.ones((*values.shape[:-1], 1))], axis=-1)


def forward(weights: list[Array], chroma: Array) -> tuple[Array, Array, Array]:
    """The inputs and hidden units for each root, and the probability of each chord."""
    inputs = with_bias(chroma[:, ROTATIONS])
    hidden = with_bias(np.maximum(inputs @ weights[0].T, 0))
    scores = (hidden @ weights[1].T).reshape(len(chroma), -1)
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return inputs, hidden, odds / odds.sum(axis=1, keepdims=True)


def gradients(weights: list[Array], chroma: Array, labels: NDArray[np.int64]) -> list[Array]:
    """Of the negative log-likelihood."""
    inputs, hidden, errors = forward(weights, chroma)
    errors[np.arange(len(labels)), labels] -= 1
    errors = errors.reshape(len(labels), 12, -1) / len(labels)
    back = (errors @ weights[1] * (hidden > 0))[..., :-1]
    return [np.einsum("nrh,nri->hi", back, inputs), np.einsum("nrq,nrh->qh", errors, hidden)]


def train(random: np.random.Generator, chroma: Array, labels: NDArray[np.int64]) -> list[Array]:
    """Gradient descent with momentum."""
    shapes = (HIDDEN_UNITS, 13), (len(QUALITIES), HIDDEN_UNITS + 1)
    weights = [random.normal(0, 0.3, shape) for shape in shapes]
    speeds = [np.zeros(shape) for shape in shapes]
    for rate in np.geomspace(0.1, 0.005, EPOCHS):
        for batch in np.array_split(random.permutation(len(labels)), len(labels) // BATCH):
            slopes = gradients(weights, chroma[batch], labels[batch])
            for weight, speed, slope in zip(weights, speeds, slopes, strict=True):
                speed[:] = 0.9 * speed - rate * (slope + 1e-4 * weight)
                weight += speed
    return weights


def as_c(declaration: str, matrix: Array) -> str:
    rows = ",\n".join("{" + ", ".join(f"{value:.3f}F" for value in row) + "}" for row in matrix)
    return f"\nconst float {declaration} = {{\n{rows}}};\n"


def main(target: str) -> None:
    random = np.random.default_rng(0)
    weights = train(random, *examples(random, CHORDS))
    chroma, labels = examples(random, CHORDS // 10)
    right = np.mean(forward(weights, chroma)[2].argmax(axis=1) == labels)
    print(f"{100 * right:.1f}% of single frames right, on chords that it was not trained on")
    Path(target).write_text(
        '/* Written by tools/train_chordnet.py. */\n#include "analysis/chordnet.h"\n'
        + as_c("dsc_hidden_weights[DSC_HIDDEN_UNITS][12 + 1]", weights[0])
        + as_c("dsc_output_weights[DSC_CHORDS / 12][DSC_HIDDEN_UNITS + 1]", weights[1])
    )


if __name__ == "__main__":
    main(sys.argv[1])
