// Small helpers for the page's elements.

const DOUBLE_TAP_MS = 800;
const DOUBLE_TAP_PIXELS = 40;

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} selector @param {ParentNode} within */
export const all = (selector, within = document) =>
  /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** Writing the same text again would make a screen reader repeat it. @param {HTMLElement} target @param {string} text */
export function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @param {string} text */
export const sentence = (text) => text.replace(/^./, (first) => first.toUpperCase()) + ".";

/** @param {MouseEvent} first @param {MouseEvent} second */
function repeats(first, second) {
  const distance = Math.hypot(second.clientX - first.clientX, second.clientY - first.clientY);
  // A click that a key has made has no count, and no place.
  const near = second.detail ? distance < DOUBLE_TAP_PIXELS : second.target === first.target;
  return near && second.timeStamp - first.timeStamp < DOUBLE_TAP_MS;
}

/** A button of the class `once` changes what lies under the finger, so a second tap is dropped. */
export function ignoreDoubleTaps() {
  /** @type {MouseEvent | undefined} */
  let first;
  const watch = (/** @type {MouseEvent} */ tap) => {
    if (!tap.isTrusted) return;
    if (first && repeats(first, tap)) {
      tap.preventDefault();
      tap.stopPropagation();
    } else {
      first = /** @type {Element} */ (tap.target).closest(".once") ? tap : undefined;
    }
  };
  addEventListener("click", watch, { capture: true });
}
