type Test = (item: unknown) => boolean;

function supply(owner: object, members: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(members)) {
    if (!(name in owner)) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}

/** Adds what PDF.js needs to read text and Node 20 lacks. From Node 22 on, this does nothing. */
export function preparePdfRuntime(): void {
  const prototype: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  supply(globalThis, { Iterator: Object.assign(function Iterator() {}, { prototype }) });
  supply(prototype, {
    filter(this: Iterable<unknown>, test: Test) {
      return [...this].filter(test).values();
    },
    find(this: Iterable<unknown>, test: Test) {
      return [...this].find(test);
    },
    some(this: Iterable<unknown>, test: Test) {
      return [...this].some(test);
    },
  });
  supply(ArrayBuffer.prototype, {
    transferToFixedLength(this: ArrayBuffer, length: number) {
      return this.slice(0, length);
    },
  });
}
