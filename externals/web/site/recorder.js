// The Record button, and the take that is running.

import { element, write } from "./dom.js";
import { notify } from "./notices.js";
import { Take } from "./take.js";
import { lockOf } from "./takes.js";

/** @import { Takes } from "./takes.js" */

/** A take is held in memory, so a longer recording goes on in the next one. */
const LONGEST_TAKE_SECONDS = 1200;

export class Recorder {
  recording = false;
  /** @type {Take | undefined} */
  #take;
  #unlock = () => {};
  #takes;
  #tell;

  /** @param {Takes} takes @param {(recording: boolean) => void} tell the audio thread */
  constructor(takes, tell) {
    this.#takes = takes;
    this.#tell = tell;
    element("record").onclick = () => (this.recording ? this.save() : this.#switch(true));
    // A phone may end a hidden page with no further warning.
    document.addEventListener("visibilitychange", () => {
      if (this.#take) void takes.store(this.#take, false);
    });
  }

  /** @param {boolean} recording */
  #switch(recording) {
    this.#tell((this.recording = recording));
    write(element("record"), recording ? "Save 00:00" : "Record");
    element("record").ariaPressed = String(recording);
  }

  /** @param {number} rate */
  #begin(rate) {
    const take = new Take({ id: crypto.randomUUID(), started: Date.now(), rate, frames: 0 });
    const finished = new Promise((resolve) => (this.#unlock = () => resolve(undefined)));
    navigator.locks.request(lockOf(take), () => finished).catch(() => {});
    // Otherwise a browser that is short of space may clear the takes away.
    navigator.storage?.persist().catch(() => {});
    return take;
  }

  /** @param {boolean} download */
  #finish(download) {
    const [take, unlock] = [this.#take, this.#unlock];
    this.#take = undefined;
    if (!take) return;
    if (download)
      take.download().catch((error) => notify("download", `Save failed: ${error.message}.`));
    void this.#takes.store(take, true).then(unlock);
  }

  /** @param {Float32Array} stereo @param {number} rate which can change when the sound restarts */
  add(stereo, rate) {
    const last = this.#take;
    if (last && last.seconds >= LONGEST_TAKE_SECONDS && last.fault) {
      this.save();
      notify("longest", "Recording has stopped at 20 minutes, since nothing more can be kept.");
    } else if (last && (last.seconds >= LONGEST_TAKE_SECONDS || last.entry.rate !== rate)) {
      this.#finish(true);
    }
    if (!this.recording) return;
    const take = (this.#take ??= this.#begin(rate));
    if (take.add(stereo)) void this.#takes.store(take, false);
    write(element("record"), `Save ${take.length}`);
  }

  /** Ends the take, which stays in the list. @param {boolean} download */
  save(download = true) {
    this.#finish(download);
    this.#switch(false);
  }
}
