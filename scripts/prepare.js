// npm runs this after an install in the checkout, and before it packs one.
import { installStamp } from "./freshness.js";

// After `npm install --ignore-scripts` the native packages are not compiled, and packing must not claim that they are.
if (["ci", "install"].includes(process.env.npm_command ?? "")) installStamp.write();
await import("./build.js");
