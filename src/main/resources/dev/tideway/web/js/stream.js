/** Listens to the service's events, and reconnects for as long as the page is open. */
import { Refused, reportIfBug, request } from "./api.js";
import { applyChange, update } from "./store.js";

/** The service sends something every two seconds, so this much silence is a dead connection. */
const SILENCE_MS = 20_000;
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 8000;

/**
 * @param {() => Promise<void>} signIn Learns the session, and asks for a token if it needs one. It
 *   runs before each connection, since the service may have come back with other settings.
 */
export async function listen(signIn) {
  let retryMs = FIRST_RETRY_MS;
  for (;;) {
    await visible();
    let cause = "";
    try {
      await signIn();
      await readEvents(() => (retryMs = FIRST_RETRY_MS));
    } catch (error) {
      reportIfBug(error);
      cause = error instanceof Refused ? error.message : "";
    }
    update({ connection: document.hidden ? "connecting" : "lost", connectionFault: cause });
    await new Promise((resolve) => setTimeout(resolve, retryMs));
    retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
  }
}

/** A browser allows six connections to a server, so a hidden tab gives its own back. */
async function visible() {
  while (document.hidden) {
    await new Promise((resolve) =>
      document.addEventListener("visibilitychange", resolve, { once: true }),
    );
  }
}

/**
 * EventSource can send no token, so the stream is read by hand.
 * @param {() => void} onEvent
 */
async function readEvents(onEvent) {
  const connection = new AbortController();
  const { signal } = connection;
  document.addEventListener("visibilitychange", () => connection.abort(), { signal });
  let watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
  try {
    const { body } = await request("events", { signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let pending = "";
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
      pending += part.value;
      if (!part.value.includes("\n")) continue;
      const events = pending.split("\n\n");
      pending = events.pop() ?? "";
      for (const event of events) {
        applyChange(JSON.parse(event.slice("data: ".length)));
        onEvent();
      }
    }
  } finally {
    clearTimeout(watchdog);
    connection.abort();
  }
}
