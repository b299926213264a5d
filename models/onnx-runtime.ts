import { messageOf, QuothError } from "../core/errors.ts";

type Runtime = typeof import("onnxruntime-node");

const WAYS_OUT: Partial<Record<NodeJS.Platform, string>> = {
  win32: "Install Microsoft's Visual C++ Redistributable, and run this again.",
  linux: "It needs glibc, on x64 or arm64: use a system such as Debian, and not Alpine.",
};

/** Throws one line with the way out where the native library cannot be loaded. */
export async function loadOnnxRuntime(): Promise<Runtime> {
  try {
    const runtime = await import("onnxruntime-node");
    // Node gives this CommonJS package only a default export, and some loaders only named ones.
    return runtime.default ?? runtime;
  } catch (cause) {
    const wayOut = WAYS_OUT[process.platform] ?? "It runs on Linux, macOS and Windows, on x64 and arm64.";
    const reason = messageOf(cause).split("\n")[0];
    throw new QuothError("unavailable", `Cannot load ONNX Runtime (${reason}). ${wayOut}`, { cause });
  }
}
