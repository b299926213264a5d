import { type FileHandle, open, readFile } from "node:fs/promises";

/** Seven bits of the eight, since more can overflow on a processor that has only AVX2. */
const LARGEST = 63;
/** So that a large table is never in memory as floats. */
const ROWS_AT_ONCE = 2048;
/** ONNX's numbers for these types. */
const TYPES = { float: 1, int8: 3 };

interface Stored {
  dtype: string;
  shape: number[];
  data_offsets: [start: number, end: number];
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

const numberField = (field: number, value: number): Uint8Array =>
  Uint8Array.from([field << 3, ...varint(value)]);

function bytesField(field: number, ...parts: Uint8Array[]): Uint8Array[] {
  const length = parts.reduce((total, part) => total + part.length, 0);
  return [Uint8Array.from([(field << 3) | 2, ...varint(length)]), ...parts];
}

/** An ONNX model that holds only this tensor. Protocol buffers that follow each other in a file are read as one. */
function modelWith(name: string, shape: number[], values: Float32Array | Int8Array): Uint8Array[] {
  const tensor = [
    ...shape.map((size) => numberField(1, size)),
    numberField(2, values instanceof Int8Array ? TYPES.int8 : TYPES.float),
    ...bytesField(8, Buffer.from(name)),
    ...bytesField(9, new Uint8Array(values.buffer)),
  ];
  return bytesField(7, ...bytesField(5, ...tensor));
}

async function bytesAt(file: FileHandle, position: number, length: number): Promise<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  await file.read(bytes, 0, length, position);
  return bytes.buffer;
}

/** A bfloat16 is the upper half of a float. */
function widened(halves: Uint16Array): Float32Array {
  const wholes = new Uint32Array(halves.length);
  for (let i = 0; i < halves.length; i++) wholes[i] = halves[i]! << 16;
  return new Float32Array(wholes.buffer);
}

/** Each row on a scale of its own. */
function quantise(rows: Float32Array, width: number, values: Int8Array, scales: Float32Array): void {
  for (let start = 0; start < rows.length; start += width) {
    let peak = Number.MIN_VALUE;
    for (let i = start; i < start + width; i++) peak = Math.max(peak, Math.abs(rows[i]!));
    for (let i = start; i < start + width; i++) values[i] = Math.round((rows[i]! / peak) * LARGEST);
    scales[start / width] = peak / LARGEST;
  }
}

/** The bytes of an ONNX file: a graph from `training/graphs.py`, and then each tensor of a safetensors file. */
export async function* filledGraph(graph: string, safetensors: string): AsyncGenerator<Uint8Array> {
  yield await readFile(graph);
  const file = await open(safetensors);
  try {
    const length = Number(new DataView(await bytesAt(file, 0, 8)).getBigUint64(0, true));
    const header = JSON.parse(Buffer.from(await bytesAt(file, 8, length)).toString()) as Record<
      string,
      Stored
    >;
    for (const [name, { dtype, shape, data_offsets }] of Object.entries(header)) {
      if (dtype !== "F32" && dtype !== "BF16") continue;
      const size = dtype === "F32" ? 4 : 2;
      const floats = async (from: number, count: number): Promise<Float32Array> => {
        const bytes = await bytesAt(file, 8 + length + data_offsets[0] + from * size, count * size);
        return dtype === "F32" ? new Float32Array(bytes) : widened(new Uint16Array(bytes));
      };
      const [height = 1, width] = shape;
      if (width === undefined) {
        yield* modelWith(name, shape, await floats(0, height));
        continue;
      }
      const values = new Int8Array(height * width);
      const scales = new Float32Array(height);
      for (let row = 0; row < height; row += ROWS_AT_ONCE) {
        const rows = await floats(row * width, Math.min(ROWS_AT_ONCE, height - row) * width);
        quantise(rows, width, values.subarray(row * width), scales.subarray(row));
      }
      yield* modelWith(name, shape, values);
      yield* modelWith(`${name}.scale`, [height], scales);
    }
  } finally {
    await file.close();
  }
}
