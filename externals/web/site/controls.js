// A control for each row of a parameter table.

/**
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
 * @property {string[]} choices
 * @property {string[]} hidden choices that a phone cannot play
 * @property {string[]} words that it takes beside its numbers, such as auto
 * @property {string | number} initial
 * @typedef {{element: HTMLElement, show(value: string | number): void}} Control
 */

const STEPS = 200;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {Row} row @param {(value: string | number) => void} change @returns {Control} */
function menu({ name, choices, hidden, words }, change) {
  const element = make(
    "select",
    { name },
    ...[...words, ...choices]
      .filter((word) => !hidden.includes(word))
      .map((word) => new Option(word)),
  );
  element.onchange = () => change(element.value);
  return { element, show: (value) => void (element.value = choices[Number(value)] ?? value) };
}

/** @param {Row} row @param {(value: string | number) => void} change @returns {Control} */
function toggle({ name }, change) {
  const element = make("input", { name, type: "checkbox", role: "switch" });
  element.onchange = () => change(Number(element.checked));
  return { element, show: (value) => void (element.checked = Boolean(Number(value))) };
}

/** A word lies at the slider's left end. @param {Row} row @param {(value: string | number) => void} change @returns {Control} */
function slider({ name, unit, min, max, curve, whole, words }, change) {
  const input = make("input", {
    name,
    type: "range",
    min: String(-words.length),
    max: String(STEPS),
  });
  const output = make("output", {});
  const say = (/** @type {string | number} */ value) => {
    output.value = isNaN(Number(value))
      ? String(value)
      : `${Number(Number(value).toPrecision(3))} ${unit}`;
    input.ariaValueText = output.value;
  };
  input.oninput = () => {
    const exact = min + (max - min) * (input.valueAsNumber / STEPS) ** curve;
    const value =
      words[-1 - input.valueAsNumber] ?? (whole ? Math.round(exact) : Number(exact.toPrecision(3)));
    say(value);
    change(value);
  };
  return {
    element: make("span", { className: "slider" }, input, output),
    show(value) {
      const word = words.indexOf(String(value));
      const place =
        word < 0 ? STEPS * ((Number(value) - min) / (max - min)) ** (1 / curve) : -1 - word;
      if (!input.matches(":active")) input.valueAsNumber = Math.round(place);
      say(value);
    },
  };
}

/** @param {Row} row @param {(value: string | number) => void} change @returns {Control} */
export function controlFor(row, change) {
  const kind = row.choices.length
    ? menu
    : row.whole && row.min === 0 && row.max === 1
      ? toggle
      : slider;
  const { element, show } = kind(row, change);
  const title = make("span", { className: "name" }, row.label);
  show(row.initial);
  return {
    element: make("label", { className: kind.name, title: row.help }, title, element),
    show,
  };
}

/**
 * The basic rows go in plain view. The others go under their groups' names, with the experts' last.
 * @param {Element} section @param {Row[]} rows @param {(row: Row) => HTMLElement} elementOf
 */
export function layOut(section, rows, elementOf) {
  const [basic, usual, expert] = ["basic", "usual", "expert"].map((prominence) =>
    rows.filter((row) => row.prominence === prominence),
  );
  const others = [...usual, ...expert];
  section.querySelector(".controls")?.append(...basic.map(elementOf));
  for (const group of new Set(others.map((row) => row.group))) {
    const members = others.filter((row) => row.group === group).map(elementOf);
    section
      .querySelector("details")
      ?.append(make("h2", {}, group), make("div", { className: "controls" }, ...members));
  }
}
