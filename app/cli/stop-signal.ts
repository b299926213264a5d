/** Resolves on Ctrl-C or SIGTERM. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    let first: number | undefined;
    const stop = (): void => {
      // npm passes on a Ctrl-C that this process got too, so only a later one means "now".
      if (Date.now() - (first ??= Date.now()) > 1000) process.exit(1);
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}
