// Keeps the screen on while there is sound. A browser ends the lock whenever the page is hidden.

let wanted = false;
/** @type {WakeLockSentinel | undefined} */
let lock;
let turn = Promise.resolve();

async function update() {
  if (!wanted) await lock?.release();
  else if (!document.hidden && (!lock || lock.released)) lock = await navigator.wakeLock?.request();
}

/** @param {boolean} awake */
export function keepAwake(awake) {
  wanted = awake;
  // A phone that is saving its battery refuses, and the sound goes on without the lock.
  turn = turn.then(update).catch(() => {});
}

document.addEventListener("visibilitychange", () => keepAwake(wanted));
