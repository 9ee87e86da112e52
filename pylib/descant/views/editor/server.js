// What the page asks of `descant editor`.

/**
 * @typedef {{start: number, end: number, pitch: number}} Note
 * @typedef {{start: number, end: number, lead: number, voices: number[]}} Step
 * @typedef {{verb: string, [detail: string]: unknown}} Edit
 * @typedef {object} Take
 * @property {string} name
 * @property {number} rate
 * @property {number} seconds
 * @property {number} step seconds from one point of the curves to the next
 * @property {Note[]} notes
 * @property {string} key
 * @property {number} voices
 * @property {string} style
 * @property {string[]} styles
 * @property {{start: number, name: string}[]} chords
 * @property {Step[]} steps
 * @property {Record<string, boolean>} can
 * @property {string} unsaved why the edits could not be saved
 */

/** @param {string} name @param {object} request */
async function ask(name, request = {}) {
  const answer = await fetch(name, { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Error("descant editor has stopped. Your work is saved: start it again.");
  });
  if (!answer.ok) throw new Error((await answer.json()).error);
  return answer;
}

/** @param {string} name @param {object} [request] */
export async function numbers(name, request) {
  return new Float32Array(await (await ask(name, request)).arrayBuffer());
}

/** The take, after an edit if one is given. @param {Edit} [edit] @returns {Promise<Take>} */
export async function fetchTake(edit) {
  return (await ask(edit ? "edit" : "state", edit)).json();
}

/** @param {string} ending @returns {Promise<string>} the file that was written */
export async function exportAs(ending) {
  return (await (await ask("export", { ending })).json()).file;
}
