// The microphone or the demo singer, through the core, to the speakers.

/** @import { Command, Report } from "./types.js" */

/** @type {Record<string, string>} */
const REFUSALS = {
  NotAllowedError:
    "The microphone was refused. Allow it for this site, under the icon beside the address or in the browser's settings, and try again.",
  NotFoundError: "No microphone was found. Connect one, and try again.",
  NotReadableError: "The microphone is in use. Close the other app, and try again.",
};

/** @param {string} name */
const download = async (name) => (await fetch(name)).arrayBuffer();

/** @param {BaseAudioContext} context @param {Command[]} commands are applied before the first sound */
export async function createNode(context, commands) {
  const [wasm] = await Promise.all([
    download("descant.wasm"),
    context.audioWorklet.addModule("worklet.js"),
  ]);
  return new AudioWorkletNode(context, "descant", {
    channelCount: 1,
    channelCountMode: "explicit",
    outputChannelCount: [2],
    processorOptions: { wasm, commands },
  });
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

export class Engine {
  /** @type {AudioContext | undefined} */
  context;
  /** @type {AnalyserNode | undefined} */
  analyser;
  /** @type {AudioWorkletNode | undefined} */
  #node;
  #stopSource = () => {};

  /** @param {Command[]} commands @param {(report: Report) => void} listener */
  constructor(commands, listener) {
    this.waiting = commands;
    this.listener = listener;
  }

  /** @param {Command} command */
  send(command) {
    if (this.#node) this.#node.port.postMessage(command);
    else this.waiting.push(command);
  }

  /** @param {AudioContext} context @returns {Promise<AudioNode>} */
  async #listen(context) {
    const stream = await microphone();
    this.#stopSource = () => stream.getTracks().forEach((track) => track.stop());
    return new MediaStreamAudioSourceNode(context, { mediaStream: stream });
  }

  /** @param {AudioContext} context @returns {Promise<AudioNode>} */
  async #sing(context) {
    const buffer = await context.decodeAudioData(await download("demo.mp3"));
    const singer = new AudioBufferSourceNode(context, { buffer, loop: true });
    this.#stopSource = () => singer.stop();
    singer.start();
    return singer;
  }

  /** Call it from a tap, or the browser keeps the sound off. @param {boolean} demo */
  async start(demo) {
    if (!isSecureContext)
      throw new Error("This page needs an https address, or localhost, to make sound.");
    const context = (this.context ??= new AudioContext({ latencyHint: "interactive" }));
    void context.resume();
    if (!this.#node) {
      this.#node = await createNode(context, this.waiting);
      this.#node.port.onmessage = ({ data }) => this.listener(data);
      this.#node.connect(context.destination);
    }
    const source = await (demo ? this.#sing(context) : this.#listen(context));
    this.analyser = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0.5 });
    source.connect(this.#node);
    source.connect(this.analyser);
  }

  stop() {
    this.#stopSource();
    this.#stopSource = () => {};
    this.send({ object: "descant-live", message: "clear" });
    void this.context?.suspend();
  }
}
