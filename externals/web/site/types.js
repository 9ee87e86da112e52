// What the page and the audio thread say to each other.

/**
 * A message for an object; an object alone, to listen to that one; or whether to record.
 * @typedef {{object?: string, message?: string, recording?: boolean}} Command
 *
 * @typedef {object} Report
 * @property {string[]} events each is an outlet, a selector and its values
 * @property {number} peak of the input
 * @property {number} hz the tuner's
 * @property {number} cents by which the corrector moves the voice
 * @property {Float32Array} [curve] the tuner's lag curve
 * @property {Float32Array} [tape] what has been recorded, in stereo
 */

export {};
