// What the page and the audio thread both know.

export const INSTRUMENT = "descant-live";
export const CORRECTOR = "pitchcorrect~";
export const TUNER = "pitchdetect~";
export const QUALITIES = ["major", "minor"];

/**
 * A message for an object; an object alone, to listen to that one; or whether to record.
 * @typedef {{object?: string, message?: string, recording?: boolean}} Command
 *
 * @typedef {object} Report
 * @property {string} object the one that is running
 * @property {string[]} events each is an outlet or a dash, a selector and its values
 * @property {number} peak of the input
 * @property {number} hz the tuner's
 * @property {number} cents by which the corrector moves the voice
 * @property {Float32Array} [curve] the tuner's lag curve
 * @property {Float32Array} [tape] what has been recorded, in stereo
 */

/**
 * A row of an object's parameter table, as tools/web.py writes it.
 * @typedef {object} Row
 * @property {string} name
 * @property {string} label
 * @property {string} group
 * @property {"basic" | "usual" | "expert"} prominence
 * @property {string} unit
 * @property {string} help
 * @property {number} min
 * @property {number} max
 * @property {number} curve the power to which a slider's position is raised
 * @property {boolean} whole
 * @property {boolean} isKey
 * @property {boolean} isList
 * @property {string[]} choices
 * @property {string[]} words that it takes beside its numbers, such as auto
 * @property {string[]} needs another row that must not be 0, or must have (or `not` have) some choices
 * @property {boolean} performed
 *
 * @typedef {{objects: Record<string, Row[]>, presets: [number, string][]}} Tables
 */
