/** Requests to the service. The token goes in a header, never in a cookie or a URL. */

const TOKEN_KEY = "tideway-token";
const PATIENCE_MS = 70_000;

/** The service's own words for why it turned a request away. */
export class Refused extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} token Kept until the tab is closed; empty to sign out. */
export function setToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
}

/**
 * @typedef {object} Options
 * @property {string} [method]
 * @property {Record<string, string | number>} [query]
 * @property {BodyInit} [body]
 * @property {AbortSignal} [signal]
 */

/**
 * @param {string} path Below `api/`.
 * @param {Options} [options]
 */
export async function request(path, { query = {}, ...options } = {}) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const url = new URL(`api/${path}`, document.baseURI);
  Object.entries(query).forEach(([name, value]) => url.searchParams.set(name, String(value)));
  const response = await fetch(url, {
    // A connection that died unnoticed would never answer. A forecast takes as long as it needs.
    signal: options.body instanceof File ? null : AbortSignal.timeout(PATIENCE_MS),
    ...options,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  if (!response.ok) {
    const answer = await response.json().catch(() => ({}));
    throw new Refused(response.status, answer.message ?? `the answer was ${response.status}`);
  }
  return response;
}

/**
 * @template T
 * @param {string} path
 * @param {Options} [options]
 * @returns {Promise<T>}
 */
export async function json(path, options) {
  return (await request(path, options)).json();
}

/**
 * @param {string} id
 * @param {string} [part]
 */
export function vehiclePath(id, part) {
  return `vehicles/${encodeURIComponent(id)}${part ? `/${part}` : ""}`;
}

/**
 * What went wrong with a request, for a person.
 * @param {unknown} error
 */
export function causeOf(error) {
  return error instanceof Refused ? error.message : "the service did not answer";
}

/**
 * Makes a task that can be asked for at any rate. One runs at a time, and however often it was
 * asked for meanwhile, one more follows. A failed request is tried again a little later.
 *
 * @param {() => Promise<void>} task
 * @param {number} restMs The least time between two runs.
 */
export function coalesced(task, restMs) {
  const RETRY_MS = 5000;
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      const began = performance.now();
      let pauseMs = restMs;
      try {
        await task();
        // A busy service is asked less often.
        pauseMs = Math.max(restMs, Math.min(RETRY_MS, performance.now() - began));
      } catch (error) {
        reportIfBug(error);
        wanted ||= !(error instanceof Refused) || error.status === 503;
        pauseMs = error instanceof Refused && error.status < 500 ? restMs : RETRY_MS;
      }
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
    running = false;
  };
}

/**
 * Lets an error through to the console, unless it is a refusal or a lost connection. Browsers report the
 * latter as a plain TypeError, told from a bug only by its words.
 * @param {unknown} error
 */
export function reportIfBug(error) {
  const lost =
    error instanceof TypeError && /fetch|network|load failed|stream/i.test(error.message);
  const aborted = error instanceof DOMException && /^(Abort|Timeout)Error$/.test(error.name);
  if (!(lost || aborted || error instanceof Refused)) reportError(error);
}
