/** A `Store` in memory, for runs too long to go through the SDK. `before` is awaited at each request. */
export function memoryStore(objects = new Map(), { before = async () => {}, onRead = () => {} } = {}) {
  const put = (key, { body, contentType, metadata = {} }) => {
    const etag = `"${++writes}"`;
    // A small buffer from Node's pool would keep all of the pool alive.
    const own = Buffer.alloc(Buffer.byteLength(body), body);
    objects.set(key, { body: own, contentType, metadata, etag, modified: new Date(Date.now()) });
    return etag;
  };
  const request =
    (answer) =>
    async (...input) => {
      await before(...input);
      return answer(...input);
    };
  return {
    name: "documents",
    put,
    head: request((key) => objects.get(key)),
    read: request((key) => {
      onRead(key, objects.get(key)?.body.length ?? 0);
      return objects.get(key);
    }),
    write: request(put),
    swap: request((key, content, etag) => (objects.get(key)?.etag === etag ? put(key, content) : undefined)),
    delete: request((key, etag) => {
      if (etag !== undefined && objects.has(key) && objects.get(key).etag !== etag) return false;
      objects.delete(key);
      return true;
    }),
    async *list(prefix) {
      await before(prefix);
      const found = [];
      for (const key of objects.keys()) if (key.startsWith(prefix)) found.push({ ...objects.get(key), key });
      yield* found;
    },
  };
}

let writes = 0;
