// The list of takes. A page cannot tell whether a download arrived, so a take stays until it is deleted.

import { erase, readEntries } from "./database.js";
import { all, element, make, write } from "./dom.js";
import { notify, storageFault, withdraw } from "./notices.js";
import { Take } from "./take.js";

const dialog = /** @type {HTMLDialogElement} */ (element("takes"));

/** Held while a take is being recorded, so that no tab deletes it. @param {Take} take */
export const lockOf = (take) => `descant take ${take.entry.id}`;

export class Takes {
  /** Those that are being recorded here, or are not yet wholly stored. @type {Set<Take>} */
  #own = new Set();
  #warned = false;

  constructor() {
    for (const button of all(".takes")) button.onclick = () => this.open();
    element("close").onclick = () => dialog.close();
    addEventListener("beforeunload", (event) => {
      if ([...this.#own].some((take) => take.fault)) event.preventDefault();
    });
    void this.refresh();
  }

  open() {
    write(element("mishap"), "");
    dialog.showModal();
    void this.refresh();
  }

  /** @param {Take} take @param {boolean} finished */
  async store(take, finished) {
    const isNew = !this.#own.has(take);
    this.#own.add(take);
    await take.store();
    if (finished) take.release();
    if (finished && take.isStored) this.#own.delete(take);
    this.#warn();
    if (isNew || finished || take.fault) await this.refresh();
  }

  #warn() {
    const fault = [...this.#own].find((take) => take.fault)?.fault;
    const text = `A take is not being kept: ${storageFault(fault)}. Save it before you leave.`;
    if (!fault) withdraw("takes");
    else if (!this.#warned) notify("takes", text);
    this.#warned = Boolean(fault);
  }

  /** @param {Take} take */
  async #delete(take) {
    if (!confirm(`Delete the take of ${take.name}? This cannot be undone.`)) return;
    await navigator.locks.request(lockOf(take), { ifAvailable: true }, async (lock) => {
      if (!lock) throw new Error("it is still being recorded");
      // Of a take that was refused from its start, there is nothing to erase.
      await erase(take.entry.id).catch((error) => take.fault || Promise.reject(error));
      this.#own.delete(take);
    });
    // There may now be room.
    await Promise.all([...this.#own].map((other) => other.store()));
    this.#warn();
    await this.refresh();
  }

  /** @param {Take} take */
  #line(take) {
    /** @param {string} label @param {() => Promise<void>} action */
    const button = (label, action) => {
      const say = (/** @type {string} */ text) => write(element("mishap"), text);
      const onclick = () =>
        action().then(
          () => say(""),
          (error) => say(`${label} failed: ${error?.message}.`),
        );
      return make("button", { className: "once", onclick }, label);
    };
    const state = take.fault
      ? make("strong", {}, `${take.length}, not kept`)
      : make("small", {}, take.length);
    return make(
      "li",
      {},
      make("span", {}, take.name, state),
      button("Download", () => take.download()),
      button("Delete", () => this.#delete(take)),
    );
  }

  async refresh() {
    const entries = await readEntries().catch((error) => {
      write(element("mishap"), `Stored takes cannot be listed: ${storageFault(error)}.`);
      return [];
    });
    const known = [...entries.map((entry) => new Take(entry)), ...this.#own];
    const takes = [...new Map(known.map((take) => [take.entry.id, take])).values()];
    takes.sort((a, b) => b.entry.started - a.entry.started);
    element("list").replaceChildren(...takes.map((take) => this.#line(take)));
    for (const button of all(".takes")) {
      write(button, `Takes (${takes.length})`);
      button.hidden = !takes.length;
    }
  }
}
