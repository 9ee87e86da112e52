// The app's own files.

/** @param {string} name @param {string} [answer] the server's, if it gave one */
export function downloadFailure(name, answer) {
  const silence = navigator.onLine ? "the server did not send it" : "this device is offline";
  const cause = answer ? `the server answered ${answer}` : silence;
  return new Error(`The app's file ${name} could not be downloaded: ${cause}.`);
}

/**
 * @template Content
 * @param {string} name @param {(bytes: ArrayBuffer) => Content | Promise<Content>} read
 */
export async function download(name, read) {
  const fail = () => Promise.reject(downloadFailure(name));
  const response = await fetch(name).catch(fail);
  if (!response.ok) throw downloadFailure(name, `${response.status} ${response.statusText}`.trim());
  const bytes = await response.arrayBuffer().catch(fail);
  try {
    return await read(bytes);
  } catch (cause) {
    throw new Error(`The app's file ${name} arrived damaged, or this browser is too old for it.`, {
      cause,
    });
  }
}
