// Takes between visits, in IndexedDB. docs/web.md gives the format.

/**
 * @typedef {{id: string, started: number, rate: number, frames: number}} Entry
 * @typedef {Int16Array<ArrayBuffer>} Piece
 */

const NAME = "descant takes";
const VERSION = 1;
const STORES = ["takes", "pieces"];

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/** @returns {Promise<IDBDatabase>} */
const connect = () =>
  new Promise((resolve, reject) => {
    const request = indexedDB.open(NAME, VERSION);
    request.onupgradeneeded = () =>
      STORES.forEach((name) => request.result.createObjectStore(name));
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      // A newer version of the app, in another tab, waits until this one lets go.
      request.result.onversionchange = () => {
        request.result.close();
        connection = undefined;
      };
      resolve(request.result);
    };
  });

/**
 * Settles only once the browser has committed the work, or has given it up.
 * @template Result
 * @param {IDBTransactionMode} mode
 * @param {(takes: IDBObjectStore, pieces: IDBObjectStore) => IDBRequest<Result>} work
 * @returns {Promise<Result>}
 */
async function transact(mode, work) {
  try {
    const transaction = (await (connection ??= connect())).transaction(STORES, mode);
    const request = work(transaction.objectStore("takes"), transaction.objectStore("pieces"));
    // Otherwise it would wait for the page's next task, and a page that is closing has none.
    transaction.commit();
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } catch (error) {
    // The browser may have closed it, so the next attempt opens another.
    connection?.then((database) => database.close()).catch(() => {});
    connection = undefined;
    throw error;
  }
}

/** @param {string} id */
const piecesOf = (id) => IDBKeyRange.bound([id, 0], [id, Infinity]);

/** @returns {Promise<Entry[]>} */
export const readEntries = () => transact("readonly", (takes) => takes.getAll());

/** @param {string} id @returns {Promise<Piece[]>} */
export const readPieces = (id) => transact("readonly", (_, pieces) => pieces.getAll(piecesOf(id)));

/**
 * Returns 1 if the take was there before, and otherwise 0.
 * @param {Entry} entry @param {number} first the frame at which the piece begins @param {Piece} piece
 */
export const writePiece = (entry, first, piece) =>
  transact("readwrite", (takes, pieces) => {
    const before = takes.count(entry.id);
    pieces.put(piece, [entry.id, first]);
    takes.put(entry, entry.id);
    return before;
  });

/** @param {string} id */
export const erase = (id) =>
  transact("readwrite", (takes, pieces) => {
    pieces.delete(piecesOf(id));
    return takes.delete(id);
  });
