// The mouse, the wheel and fingers on the piano roll.

import { describe, nameOf, snapped } from "./music.js";

/**
 * @import { Editor } from "./editor.js"
 * @import { Point, Target } from "./roll.js"
 * @import { Edit } from "./server.js"
 * @typedef {{move(to: Point, event: PointerEvent): void, end?(): Edit | undefined}} Gesture
 */

const SLOP_PIXELS = 4;
const SHORTEST_SECONDS = 0.05;

/** @param {Editor} editor @param {number} index @param {Point} from @returns {Gesture} */
function movingNotes(editor, index, from) {
  const { roll } = editor;
  const note = roll.take.notes[index];
  const edit = (/** @type {number[]} */ notes) => ({
    verb: "move",
    notes,
    semitones: roll.drag.semitones,
  });
  return {
    move(to, event) {
      const wanted = note.pitch + Math.max(-23, Math.min((from.y - to.y) / roll.row, 23));
      const pitch =
        event.altKey || editor.snap === "free" ? wanted : snapped(wanted, editor.snapKey);
      if (pitch - note.pitch === roll.drag.semitones) return;
      roll.drag = { semitones: pitch - note.pitch };
      editor.say(describe(pitch));
      editor.audition(note, edit([index]));
    },
    end: () => (roll.drag.semitones ? edit(roll.chosen) : undefined),
  };
}

/** @param {Editor} editor @param {number} index @param {"start" | "end"} edge @returns {Gesture} */
function resizing(editor, index, edge) {
  const { roll } = editor;
  const { start, end } = roll.take.notes[index];
  return {
    move(to) {
      const wanted =
        edge === "end" ? roll.timeAt(to.x) - start : end - Math.max(0, roll.timeAt(to.x));
      const length = Math.max(
        SHORTEST_SECONDS,
        (end - start) / 3.9,
        Math.min(wanted, 9 * (end - start)),
      );
      roll.drag = {
        edge:
          edge === "end"
            ? { index, start, end: start + length }
            : { index, start: end - length, end },
      };
      editor.say(`${length.toFixed(2)} s`);
    },
    end: () => ({ verb: "resize", notes: [index], edge, seconds: roll.drag.edge?.[edge] }),
  };
}

/** @param {Editor} editor @param {number} index @param {number} voice @returns {Gesture} */
function movingVoice(editor, index, voice) {
  const { roll } = editor;
  const step = roll.take.steps[index];
  const edit = () => ({
    verb: "voice",
    at: (step.start + step.end) / 2,
    number: voice + 1,
    to: roll.drag.voice?.pitch,
  });
  return {
    move(to, event) {
      const wanted = Math.max(step.lead - 23, Math.min(roll.pitchAt(to.y), step.lead + 23));
      const pitch = snapped(wanted, event.altKey ? "" : editor.snapKey);
      if (pitch === roll.drag.voice?.pitch) return;
      roll.drag = { voice: { index, voice, pitch } };
      editor.say(`Voice ${voice + 1}: ${nameOf(pitch)}`);
      editor.audition(step, edit());
    },
    end: edit,
  };
}

/** @param {Editor} editor @param {Target} target @param {Point} from @param {PointerEvent} event @returns {Gesture} */
function gestureFor(editor, target, from, event) {
  const { roll } = editor;
  if (target.kind === "note") {
    if (!roll.selected.has(target.index)) editor.select([target.index]);
    return target.edge
      ? resizing(editor, target.index, target.edge)
      : movingNotes(editor, target.index, from);
  }
  if (target.kind === "voice") return movingVoice(editor, target.index, target.voice);
  if (target.kind === "nothing" && event.pointerType === "mouse" && event.buttons === 1) {
    const kept = event.shiftKey ? roll.chosen : [];
    return {
      move(to) {
        roll.drag = { box: [from, to] };
        editor.select([...kept, ...roll.within([from, to])]);
      },
    };
  }
  let last = from;
  return {
    move(to) {
      roll.scroll(last.x - to.x, target.kind === "nothing" ? last.y - to.y : 0);
      last = to;
    },
  };
}

/** @param {Editor} editor @param {Target} target @param {Point} at @param {PointerEvent} event */
function tap(editor, target, at, event) {
  const { roll } = editor;
  if (target.kind === "chord") return editor.askForChord(at.x);
  if (target.kind === "voice") return editor.audition(roll.take.steps[target.index]);
  editor.seek(roll.timeAt(at.x));
  if (target.kind === "nothing") editor.select([]);
  if (target.kind !== "note") return;
  const { index } = target;
  const [first, last] = [Math.min(index, ...roll.chosen), Math.max(index, ...roll.chosen)];
  if (event.shiftKey) {
    editor.select(Array.from({ length: last - first + 1 }, (_, i) => first + i));
  } else if (event.ctrlKey || event.metaKey || event.pointerType === "touch") {
    editor.select(
      roll.selected.has(index)
        ? roll.chosen.filter((other) => other !== index)
        : [...roll.chosen, index],
    );
  } else {
    editor.select([index]);
  }
  editor.audition(roll.take.notes[index]);
}

/** @param {Editor} editor */
export function watchPointers(editor) {
  const { roll } = editor;
  const { canvas } = roll;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{from: Point, target: Target, gesture?: Gesture} | undefined} */
  let press;
  const placeOf = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });
  const targetOf = (/** @type {PointerEvent} */ event) =>
    roll.targetAt(placeOf(event), event.pointerType === "touch" ? 14 : 6);

  /** @param {Point} from @param {Point} to @param {Point} other */
  function pinch(from, to, other) {
    const apart = (/** @type {Point} */ point) => Math.max(20, Math.abs(point.x - other.x));
    roll.zoom(apart(to) / apart(from), other.x);
  }

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    press = pointers.size === 1 ? { from: placeOf(event), target: targetOf(event) } : undefined;
    roll.drag = {};
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (!from) {
      const target = targetOf(event);
      const edge = target.kind === "note" && target.edge;
      const cursors = {
        note: "ns-resize",
        voice: "ns-resize",
        chord: "text",
        ruler: "grab",
        nothing: "",
      };
      canvas.style.cursor = edge ? "ew-resize" : cursors[target.kind];
      return;
    }
    pointers.set(event.pointerId, to);
    if (other) pinch(from, to, other);
    if (
      press &&
      (press.gesture || Math.hypot(to.x - press.from.x, to.y - press.from.y) > SLOP_PIXELS)
    ) {
      (press.gesture ??= gestureFor(editor, press.target, press.from, event)).move(to, event);
    }
    editor.redraw();
  });
  for (const ending of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(ending, (event) => {
      const finished = ending === "pointerup" ? press : undefined;
      const edit = finished?.gesture?.end?.();
      pointers.delete(event.pointerId);
      press = undefined;
      if (finished && !finished.gesture) tap(editor, finished.target, finished.from, event);
      // The note stays where it was dropped until the edit has been made.
      if (edit) editor.edit(() => edit);
      else roll.drag = {};
      editor.redraw();
    });
  }
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const factor = Math.exp(-event.deltaY / 300);
      if (event.ctrlKey || event.metaKey) roll.zoom(factor, event.offsetX);
      else if (event.altKey) roll.zoomRows(factor);
      else if (event.shiftKey) roll.scroll(event.deltaX + event.deltaY);
      else roll.scroll(event.deltaX, event.deltaY / 2);
      editor.redraw();
    },
    { passive: false },
  );
}
