/**
 * Does `work` once the requests that were just begun have left, so that it costs a cold start nothing. It must only
 * prepare what the job does anyway: a failure is dropped here, and met again there.
 */
export function whileWaiting(work: () => unknown): void {
  setImmediate(() => {
    Promise.resolve()
      .then(work)
      .catch(() => undefined);
  });
}
