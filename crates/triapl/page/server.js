// Requests to the server.

/**
 * @typedef {{isError: boolean, line: number, column: number, length: number, title: string, help: string | null}} Message
 * @typedef {object} Reply
 * @property {string | null} html
 * @property {string | null} file
 * @property {Message[]} messages
 * @property {[string, string][]} interpreters each name with its text
 * @property {string[]} otherInterpreters
 * @property {[number, number] | null} rounds the round that is shown, and the last one
 * @typedef {{agents: string[], systems: string[], claims: string[], lessons: {path: string, title: string}[]}} Catalogue
 */

/**
 * @param {string} path
 * @param {RequestInit} options
 * @returns {Promise<Response>} rejected with a message for the user unless it succeeded
 */
async function ask(path, options = {}) {
  const response = await fetch(path, options).catch((error) => {
    throw options.signal?.aborted ? error : new Error("The server does not answer. Is triapl serve still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * Aborting the signal stops the computation too.
 * @param {Record<string, unknown>} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
export async function compute(request, signal) {
  const headers = { "Content-Type": "application/json" };
  // JSON for Rust cannot have half of a surrogate pair.
  const body = JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  return (await ask("/view", { method: "POST", headers, body, signal })).json();
}

/** @returns {Promise<Catalogue>} */
export async function catalogue() {
  return (await ask("/catalogue")).json();
}

/**
 * @param {"shipped" | "lesson"} kind a file as it is, or a lesson as HTML
 * @param {string} path
 * @returns {Promise<string>}
 */
export async function read(kind, path) {
  return (await ask(`/${kind}/${path}`)).text();
}
