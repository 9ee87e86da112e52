// The editor's buttons, menus and keys.

import { Editor, buttons, element, menu } from "./editor.js";
import { snapped } from "./music.js";
import { watchPointers } from "./pointer.js";
import { exportAs, fetchTake } from "./server.js";

export const editor = new Editor(await fetchTake());
const { roll, player } = editor;
const FREE_STEP = 0.1;

/** @param {string} verb */
const onSelection = (verb) => () =>
  editor.edit(() => ({ verb, notes: roll.chosen, key: editor.snapKey }));

/** @param {number} direction @param {boolean} extending */
function walk(direction, extending) {
  const { notes } = roll.take;
  const from = direction > 0 ? roll.chosen.at(-1) : roll.chosen[0];
  const index =
    from === undefined
      ? Math.max(
          0,
          notes.findIndex(({ end }) => end > roll.cursor),
        )
      : from + direction;
  if (!notes[index]) return;
  editor.select(extending ? [...roll.chosen, index] : [index]);
  editor.seek(notes[index].start);
  roll.reveal(notes[index].start, notes[index].pitch);
  editor.audition(notes[index]);
}

/** @param {number} direction @param {boolean} free */
function nudge(direction, free) {
  editor.edit(() => {
    const pitch = roll.take.notes[roll.chosen[0]]?.pitch ?? 0;
    const semitones =
      free || editor.snap === "free"
        ? direction * FREE_STEP
        : snapped(pitch, editor.snapKey, direction) - pitch;
    return { verb: "move", notes: roll.chosen, semitones };
  });
}

function split() {
  const note = roll.take.notes[roll.chosen[0]];
  const outside = note && (roll.cursor < note.start + 0.04 || roll.cursor > note.end - 0.04);
  return { verb: "split", at: outside ? (note.start + note.end) / 2 : roll.cursor };
}

function paste() {
  const split = roll.take.notes.find(({ start, end }) => start < roll.cursor && roll.cursor < end);
  return { verb: "paste", at: split?.end ?? roll.cursor };
}

/** @type {Record<string, (event: KeyboardEvent | MouseEvent) => void>} */
const ACTIONS = {
  ...Object.fromEntries(
    ["tune", "flatten", "vibrato", "join", "cut", "copy", "delete", "undo", "redo"].map((verb) => [
      verb,
      onSelection(verb),
    ]),
  ),
  split: () => editor.edit(split),
  paste: () => editor.edit(paste),
  play: () => (player.playing ? player.stop() : editor.play(roll.cursor)),
  loop() {
    editor.looping = !editor.looping;
    if (player.playing || editor.looping)
      editor.play(player.playing ? (player.time ?? 0) : roll.span[0]);
  },
  in: () => roll.zoom(1.5),
  out: () => roll.zoom(1 / 1.5),
  fit() {
    roll.zoom(0);
    roll.fitPitches();
  },
  all: () => editor.select([...roll.take.notes.keys()]),
  none: () => editor.select([]),
  home() {
    editor.seek(0);
    roll.reveal(0);
  },
  chord: () => editor.askForChord(roll.x(roll.cursor)),
  left: (event) => walk(-1, event.shiftKey),
  right: (event) => walk(1, event.shiftKey),
  up: (event) => nudge(1, event.altKey),
  down: (event) => nudge(-1, event.altKey),
};

/** @type {Record<string, string>} */
const KEYS = {
  " ": "play",
  l: "loop",
  t: "tune",
  f: "flatten",
  v: "vibrato",
  s: "split",
  j: "join",
  c: "chord",
  "+": "in",
  "=": "in",
  "-": "out",
  0: "fit",
  delete: "delete",
  backspace: "delete",
  escape: "none",
  home: "home",
  arrowleft: "left",
  arrowright: "right",
  arrowup: "up",
  arrowdown: "down",
};
/** @type {Record<string, string>} */
const CONTROL_KEYS = { z: "undo", y: "redo", x: "cut", c: "copy", v: "paste", a: "all" };

/** @param {string} name @param {KeyboardEvent | MouseEvent} event */
function act(name, event) {
  event.preventDefault();
  ACTIONS[name](event);
  editor.redraw();
}

addEventListener("keydown", (event) => {
  const { target } = event;
  const key = event.key.toLowerCase();
  const name = (event.ctrlKey || event.metaKey ? CONTROL_KEYS : KEYS)[key];
  const taken =
    target instanceof HTMLInputElement ||
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLButtonElement && key === " ");
  if (name && !taken) act(name === "undo" && event.shiftKey ? "redo" : name, event);
});

for (const button of buttons()) {
  button.addEventListener("click", (event) => {
    act(button.dataset.do ?? "", event);
    // After a click, the space bar should play, and not press the button again.
    if (event.detail) roll.canvas.focus();
  });
}

for (const id of ["key", "voices", "style"]) {
  menu(id).addEventListener("change", () => {
    const [key, style, voices] = ["key", "style", "voices"].map((each) => menu(each).value);
    roll.key = key;
    if (Number(voices) || roll.take.voices)
      editor.edit(() => ({ verb: "harmonize", key, style, voices }));
    editor.redraw();
  });
}

menu("export").addEventListener("change", () => {
  const ending = menu("export").value;
  menu("export").value = "";
  editor.say("Writing…");
  editor.work
    .then(() => exportAs(ending))
    .then((file) => editor.say(`Wrote ${file}`), editor.complain);
});

watchPointers(editor);
element("roll").focus();
