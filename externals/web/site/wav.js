// 16-bit stereo WAV files.

const BYTES_PER_FRAME = 4;

/** @param {Float32Array} stereo */
export const quantize = (stereo) =>
  Int16Array.from(stereo, (sample) => Math.round(32767 * Math.max(-1, Math.min(sample, 1))));

/** @param {Int16Array<ArrayBuffer>[]} pieces @param {number} rate */
export function wavFile(pieces, rate) {
  const size = pieces.reduce((sum, piece) => sum + piece.byteLength, 0);
  const [long, short] = [Uint32Array, Uint16Array].map(
    (kind) =>
      (/** @type {number[]} */ ...values) =>
        new kind(values),
  );
  const format = [
    long(16),
    short(1, 2),
    long(rate, rate * BYTES_PER_FRAME),
    short(BYTES_PER_FRAME, 16),
  ];
  return new Blob(["RIFF", long(36 + size), "WAVEfmt ", ...format, "data", long(size), ...pieces], {
    type: "audio/wav",
  });
}
