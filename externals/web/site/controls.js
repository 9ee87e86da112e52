// A control for each row of a parameter table.

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {string} unit
 * @property {string} help
 * @property {number} min
 * @property {number} max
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
function slider({ name, unit, min, max, whole, words }, change) {
  // Times and frequencies need most room at their low ends.
  const power = ["ms", "s", "Hz"].includes(unit) && max > 8 * min ? 2.5 : 1;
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
    const exact = min + (max - min) * (input.valueAsNumber / STEPS) ** power;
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
        word < 0 ? STEPS * ((Number(value) - min) / (max - min)) ** (1 / power) : -1 - word;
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
  const title = make("span", { className: "name" }, row.name.replaceAll("_", " "));
  show(row.initial);
  return {
    element: make("label", { className: kind.name, title: row.help }, title, element),
    show,
  };
}
