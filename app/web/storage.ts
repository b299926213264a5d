/** Two Quoths under different paths of one host share a browser's storage, and must not share chats or tokens. */
const PREFIX = `quoth:${location.pathname.replace(/index\.html$/, "")}:`;

interface Shelf {
  read<T>(key: string): T | undefined;
  /** False if the browser's storage is full or turned off. `undefined` removes the key. */
  write(key: string, value: unknown): boolean;
  keys(): string[];
}

function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

// Merely naming a storage throws where it is turned off, hence the function.
function shelf(storage: () => Storage): Shelf {
  return {
    read: (key) => orElse(() => JSON.parse(storage().getItem(PREFIX + key) ?? ""), undefined),
    write: (key, value) =>
      orElse(() => {
        if (value === undefined) storage().removeItem(PREFIX + key);
        else storage().setItem(PREFIX + key, JSON.stringify(value));
        return true;
      }, false),
    keys: () =>
      orElse(() => Object.keys(storage()), [])
        .filter((key) => key.startsWith(PREFIX))
        .map((key) => key.slice(PREFIX.length)),
  };
}

export const inBrowser = shelf(() => localStorage);
export const inTab = shelf(() => sessionStorage);
