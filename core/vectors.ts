export type Vector = Float32Array;

/** The cosine of two vectors of length 1. */
export function dot(a: Vector, b: Vector): number {
  // Two sums, since each addition has to wait for the one before it.
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < a.length; i += 2) {
    even += (a[i - 1] as number) * (b[i - 1] as number);
    odd += (a[i] as number) * (b[i] as number);
  }
  return even + odd + (i === a.length ? (a[i - 1] as number) * (b[i - 1] as number) : 0);
}

/** The direction of the vectors' sum, at length 1. */
export function meanDirection(vectors: Vector[]): Vector {
  const sum = new Float32Array(vectors[0]?.length ?? 0);
  for (const vector of vectors) {
    for (let i = 0; i < sum.length; i++) sum[i] = (sum[i] as number) + (vector[i] as number);
  }
  const length = Math.sqrt(dot(sum, sum)) || 1;
  for (let i = 0; i < sum.length; i++) sum[i] = (sum[i] as number) / length;
  return sum;
}

export function vectorToBytes(vector: Vector): Buffer {
  return Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);
}

export function vectorFromBytes(bytes: Uint8Array): Vector {
  // A view needs an offset that is a multiple of four, which a pooled Buffer may not have.
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Float32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}
