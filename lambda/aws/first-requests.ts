import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { EventEmitter } from "node:events";

const CHANNEL = "http.client.request.start";

/**
 * Calls `listener` when the process's first requests have been written. They need many turns of the event loop, for
 * credentials, connections and TLS, and work that began sooner would only hold them up. It may never be called.
 */
export function afterFirstRequests(listener: () => void): void {
  let unsent = 0;
  const onStart = (message: unknown): void => {
    const request = typeof message === "object" && message !== null && "request" in message && message.request;
    if (!(request instanceof EventEmitter)) return;
    unsent++;
    request.once("finish", () => {
      if (--unsent === 0 && unsubscribe(CHANNEL, onStart)) listener();
    });
  };
  subscribe(CHANNEL, onStart);
}
