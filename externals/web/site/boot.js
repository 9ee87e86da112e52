// Loads the app, or says why it cannot. It imports nothing beforehand, so no other file can stop it.

const loading = /** @type {HTMLElement} */ (document.getElementById("loading"));

/** @param {string} what */
function missing(what) {
  const cause = navigator.onLine ? "the server did not send it" : "this device is offline";
  return new Error(`The app's ${what} could not be downloaded: ${cause}.`);
}

async function load() {
  const style = getComputedStyle(document.documentElement);
  // Each of the two style sheets defines one of these.
  if (!style.getPropertyValue("--teal") || !style.getPropertyValue("--gold"))
    throw missing("style sheet");
  const app = await import("./main.js").catch((error) => {
    throw error instanceof TypeError ? missing("script") : error;
  });
  await app.open();
}

async function boot() {
  loading.querySelector("a")?.addEventListener("click", (event) => {
    event.preventDefault();
    location.reload();
  });
  try {
    await load();
    loading.hidden = true;
  } catch (error) {
    loading.role = "alert";
    loading.querySelector("span")?.replaceChildren(/** @type {Error} */ (error).message);
  }
}

if (document.readyState === "complete") void boot();
else addEventListener("load", boot);
