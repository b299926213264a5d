const BATCH_ITEMS = 32;
/** The next batches are prepared while one is embedded, so that the embedding processes never wait. */
const BATCHES_IN_FLIGHT = 3;

/** Maps a stream batch by batch, a few batches at once, and yields the results in order. */
export async function* mapBatches<Item, Result>(
  items: AsyncIterable<Item>,
  map: (batch: Item[]) => Promise<Result>,
  size = BATCH_ITEMS,
): AsyncIterable<Result> {
  const running: Promise<Result>[] = [];
  let batch: Item[] = [];
  function start(): void {
    const result = map(batch);
    // Its failure is thrown when its turn comes.
    result.catch(() => {});
    running.push(result);
    batch = [];
  }
  try {
    for await (const item of items) {
      if (batch.push(item) < size) continue;
      start();
      if (running.length >= BATCHES_IN_FLIGHT) yield await (running.shift() as Promise<Result>);
    }
    if (batch.length > 0) start();
    while (running.length > 0) yield await (running.shift() as Promise<Result>);
  } finally {
    await Promise.allSettled(running);
  }
}
