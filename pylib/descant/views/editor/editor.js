// Keeps the take, the roll, the sound and the page's controls in step.

import { KEYS, describe } from "./music.js";
import { paint } from "./paint.js";
import { Player } from "./player.js";
import { Roll } from "./roll.js";
import { fetchTake, numbers } from "./server.js";

/** @import { Edit, Take } from "./server.js" */

const HINT = "Drag a note to move it, or its edge to stretch it.";
const HEARD_AFTERWARDS = ["move", "tune", "flatten", "vibrato", "resize"];
const RENUMBERING = ["split", "join", "cut", "paste", "delete"];

export const element = (/** @type {string} */ id) =>
  /** @type {HTMLElement} */ (document.getElementById(id));
export const menu = (/** @type {string} */ id) => /** @type {HTMLSelectElement} */ (element(id));
export const buttons = () =>
  /** @type {HTMLButtonElement[]} */ ([...document.querySelectorAll("[data-do]")]);

export class Editor {
  looping = false;
  /** Edits are made one after another, however fast they are asked for. */
  work = Promise.resolve();
  #drawing = false;
  #auditioning = false;
  /** @type {(() => Promise<void>) | undefined} */
  #nextAudition;

  /** @param {Take} take */
  constructor(take) {
    this.roll = new Roll(/** @type {HTMLCanvasElement} */ (element("roll")), take);
    this.player = new Player(take.rate);
    element("name").textContent = take.name;
    document.title = `${take.name} - descant editor`;
    menu("key").append(...KEYS.map((key) => new Option(key)));
    menu("style").append(...take.styles.map((style) => new Option(style)));
    new ResizeObserver(() => this.redraw()).observe(this.roll.canvas);
    this.say(take.notes.length ? HINT : "No notes were found in this recording.");
    this.roll.fitPitches();
    this.roll.zoom(1, 0);
    this.#run(() => this.#fetchCurves());
  }

  get snap() {
    return menu("snap").value;
  }
  get snapKey() {
    return this.snap === "scale" ? this.roll.key : "";
  }

  /** @param {string} text */
  say(text, error = false) {
    element("status").textContent = text;
    element("status").classList.toggle("error", error);
  }

  complain = (/** @type {Error} */ { message }) => this.say(message, true);

  /** @param {() => Promise<void>} job */
  #run(job) {
    this.work = this.work
      .then(job)
      .catch(this.complain)
      .finally(() => {
        this.roll.drag = {};
        this.#showSettings();
        this.redraw();
      });
  }

  async #fetchCurves() {
    this.roll.curves = await numbers("curves");
  }

  #showSettings() {
    const { take, key } = this.roll;
    menu("key").value = key;
    menu("voices").value = String(take.voices);
    menu("style").value = take.style;
    menu("style").disabled = !take.voices;
  }

  #showButtons() {
    const { take, selected } = this.roll;
    const some = selected.size > 0;
    /** @type {Record<string, boolean>} */
    const can = {
      ...take.can,
      join: selected.size > 1,
      tune: some,
      flatten: some,
      vibrato: some,
      split: some,
      cut: some,
      copy: some,
      delete: some,
    };
    for (const button of buttons()) {
      const name = button.dataset.do ?? "";
      button.disabled = can[name] === false;
      if (name === "play") button.textContent = this.player.playing ? "Stop" : "Play";
      if (name === "loop") button.ariaPressed = String(this.looping);
    }
  }

  redraw() {
    this.#showButtons();
    if (this.#drawing) return;
    this.#drawing = true;
    requestAnimationFrame(() => {
      const playhead = this.player.playing ? this.player.time : undefined;
      this.#drawing = false;
      if (playhead !== undefined && !Object.keys(this.roll.drag).length) this.roll.reveal(playhead);
      paint(this.roll, playhead, this.looping);
      if (this.player.playing) this.redraw();
    });
  }

  /** @param {number[]} indices */
  select(indices) {
    const { notes } = this.roll.take;
    const chosen = (this.roll.selected = new Set(indices.filter((index) => notes[index])));
    const [first] = chosen;
    this.say(
      chosen.size === 1
        ? describe(notes[first].pitch)
        : chosen.size
          ? `${chosen.size} notes`
          : HINT,
    );
    this.redraw();
  }

  /** @param {number} time */
  seek(time) {
    this.roll.cursor = Math.max(0, Math.min(time, this.roll.take.seconds));
    if (this.player.playing) this.play(this.roll.cursor);
  }

  /** @param {number} from */
  play(from) {
    const [start, end] = this.looping ? this.roll.span : [0, this.roll.take.seconds];
    const within = from >= start && from < end - 0.01;
    this.player
      .play(within ? from : start, end, this.looping ? start : undefined)
      .catch(this.complain)
      .finally(() => this.redraw());
    this.redraw();
  }

  /** Of those asked for while one is on its way, only the last is heard. @param {{start: number, end: number}} span @param {Edit} [edit] */
  audition({ start, end }, edit) {
    if (this.player.playing) return;
    this.#nextAudition = () => this.player.audition(start, end, edit).catch(this.complain);
    void this.#auditionAll();
  }

  async #auditionAll() {
    if (this.#auditioning) return;
    this.#auditioning = true;
    for (let next; (next = this.#nextAudition);) {
      this.#nextAudition = undefined;
      await next();
    }
    this.#auditioning = false;
  }

  /** @param {() => Edit} compose is called once the earlier edits have been made */
  edit(compose) {
    this.#nextAudition = undefined;
    this.#run(async () => {
      const { roll, player } = this;
      const [edit, before] = [compose(), roll.take];
      roll.take = await fetchTake(edit);
      roll.drag = {};
      if (roll.take.voices) roll.key = roll.take.key;
      if (!roll.take.voices !== !before.voices) roll.fitPitches();
      const renumbered =
        RENUMBERING.includes(edit.verb) || roll.take.notes.length !== before.notes.length;
      this.select(renumbered ? [] : roll.chosen);
      const [start, end] = roll.span;
      const step =
        edit.at === undefined
          ? undefined
          : roll.take.steps.find((each) => each.end > Number(edit.at));
      if (player.playing) this.play(player.time ?? roll.cursor);
      else if (HEARD_AFTERWARDS.includes(edit.verb) && roll.selected.size)
        await player.audition(start, end);
      else if (step && !renumbered) await player.audition(step.start, step.end);
      if (roll.take.unsaved) this.say(`Not saved: ${roll.take.unsaved}`, true);
      await this.#fetchCurves();
    });
  }

  /** @param {number} x */
  askForChord(x) {
    const { take } = this.roll;
    const time = this.roll.timeAt(x);
    const step = take.steps.find(({ end }) => end > time) ?? take.steps.at(-1);
    if (!step) return;
    const at = (step.start + step.end) / 2;
    const form = element("chord");
    const field = /** @type {HTMLInputElement} */ (form.firstElementChild);
    field.value = take.chords.findLast(({ start }) => start <= at)?.name ?? "";
    form.hidden = false;
    form.style.left = `${Math.max(0, Math.min(this.roll.x(step.start), this.roll.width - form.offsetWidth))}px`;
    field.onblur = () => (form.hidden = true);
    field.onkeydown = (event) => void (event.key === "Escape" && this.roll.canvas.focus());
    form.onsubmit = (event) => {
      const name = field.value;
      event.preventDefault();
      this.roll.canvas.focus();
      this.edit(() => ({ verb: "chord", at, name }));
    };
    // After the click, which would give the focus to the roll.
    setTimeout(() => {
      field.focus();
      field.select();
    });
    this.say(
      "Type a chord such as Am7, and press Enter. It lasts from this note to the next change.",
    );
  }
}
