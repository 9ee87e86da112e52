// The microphone or the demo singer, through the core, to the speakers.

import { download, downloadFailure } from "./download.js";
import { keepAwake } from "./wakelock.js";

/**
 * @import { Command, Report } from "./types.js"
 *
 * @typedef {object} Listener
 * @property {() => Command[]} commands bring new objects to the present settings
 * @property {(report: Report, analyser: AnalyserNode) => void} hear
 * @property {(reason: string) => void} pause the sound may come back. With no reason, it has.
 * @property {(reason: string) => void} fail the sound has stopped for good
 */

const USUAL_RATE = 48000;
/** @type {Record<string, string>} */
const REFUSALS = {
  NotAllowedError:
    "The microphone was refused. Allow it for this site, under the icon beside the address or in the browser's settings, and try again.",
  NotFoundError: "No microphone was found. Connect one, and try again.",
  NotReadableError: "The microphone is in use. Close the other app, and try again.",
};

/** @param {BaseAudioContext} context @param {ArrayBuffer} wasm @param {Command[]} commands are applied before the first sound */
export async function createNode(context, wasm, commands) {
  await context.audioWorklet
    .addModule("worklet.js")
    .catch(() => Promise.reject(downloadFailure("worklet.js")));
  return new AudioWorkletNode(context, "descant", {
    channelCount: 1,
    channelCountMode: "explicit",
    outputChannelCount: [2],
    processorOptions: { wasm, commands },
  });
}

/** The browser resamples for a sound card that is too fast for the core. @param {number} highestRate */
function createContext(highestRate) {
  const context = new AudioContext({ latencyHint: "interactive" });
  if (context.sampleRate <= highestRate) return context;
  void context.close();
  return new AudioContext({ latencyHint: "interactive", sampleRate: USUAL_RATE });
}

async function microphone() {
  // A browser would clean the voice up for speech, and take a held note for noise.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  try {
    return await navigator.mediaDevices.getUserMedia({ audio });
  } catch (error) {
    const { name, message } = /** @type {Error} */ (error);
    throw new Error(REFUSALS[name] ?? `The microphone cannot be used: ${message}`, {
      cause: error,
    });
  }
}

/** One run of the sound, from a start to a stop or a failure. */
export class Engine {
  /** @type {AudioWorkletNode | undefined} */
  #node;
  /** @type {MediaStreamTrack | undefined} */
  #track;
  /** What was sent while it was starting. @type {Command[]} */
  #waiting = [];
  #running = new AbortController();
  #context;
  #listener;

  /** Make it during a tap, or the browser keeps the sound off. @param {number} highestRate @param {Listener} listener */
  constructor(highestRate, listener) {
    if (!isSecureContext)
      throw new Error("This page needs an https address, or localhost, to make sound.");
    this.#listener = listener;
    this.#context = createContext(highestRate);
    this.#resume();
  }

  /** @param {Command} command */
  send(command) {
    if (this.#node) this.#node.port.postMessage(command);
    else this.#waiting.push(command);
  }

  /** A browser may refuse until the next tap, and the listener has been told of the pause. */
  #resume() {
    if (this.#context.state !== "running") this.#context.resume().catch(() => {});
  }

  async #listen() {
    const mediaStream = await microphone();
    [this.#track] = mediaStream.getAudioTracks();
    return new MediaStreamAudioSourceNode(this.#context, { mediaStream });
  }

  async #sing() {
    const buffer = await download("demo.mp3", (bytes) => this.#context.decodeAudioData(bytes));
    const singer = new AudioBufferSourceNode(this.#context, { buffer, loop: true });
    singer.start();
    return singer;
  }

  /** @param {string} reason */
  #fail(reason) {
    this.stop();
    this.#listener.fail(reason);
  }

  #check() {
    const { state } = this.#context;
    if (this.#track?.readyState === "ended")
      return this.#fail("The microphone was lost: it was unplugged, or another app took it.");
    if (state === "closed") return this.#fail("The browser has closed the sound.");
    keepAwake(state === "running");
    this.#resume();
    if (state !== "running")
      this.#listener.pause("The sound is paused, by a call, a locked screen or a lost output.");
    else if (this.#track?.muted)
      this.#listener.pause("The microphone is muted, by a call or by the device.");
    else this.#listener.pause("");
  }

  /** @param {AudioWorkletNode} node */
  #watch(node) {
    const { signal } = this.#running;
    const check = () => this.#check();
    const crash = (/** @type {Event} */ event) =>
      this.#fail(
        `The sound has stopped on an error. ${/** @type {ErrorEvent} */ (event).message ?? ""}`,
      );
    node.onprocessorerror = crash;
    this.#context.addEventListener("statechange", check, { signal });
    document.addEventListener("visibilitychange", check, { signal });
    for (const type of ["ended", "mute", "unmute"])
      this.#track?.addEventListener(type, check, { signal });
    check();
  }

  /** @param {boolean} demo @param {ArrayBuffer} wasm */
  async start(demo, wasm) {
    const context = this.#context;
    // Without this, an iPhone's silent switch mutes the sound.
    if ("audioSession" in navigator)
      Object.assign(Object(navigator.audioSession), {
        type: demo ? "playback" : "play-and-record",
      });
    try {
      const source = await (demo ? this.#sing() : this.#listen());
      this.#waiting = [];
      const node = (this.#node = await createNode(context, wasm, this.#listener.commands()));
      if (this.#running.signal.aborted) return this.stop();
      const analyser = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0.5 });
      this.#waiting.forEach((command) => this.send(command));
      node.port.onmessage = ({ data }) => this.#listener.hear(data, analyser);
      source.connect(node).connect(context.destination);
      source.connect(analyser);
      this.#watch(node);
    } catch (error) {
      const wasStopped = this.#running.signal.aborted;
      this.stop();
      if (!wasStopped) throw error;
    }
  }

  stop() {
    this.#running.abort();
    this.#track?.stop();
    if (this.#node) this.#node.port.onmessage = this.#node.onprocessorerror = null;
    this.#context.close().catch(() => {});
    keepAwake(false);
  }
}
