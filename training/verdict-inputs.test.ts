import { expect, test } from "vitest";
import { lazyWeights } from "../models/weights.ts";
import { verdictInputs } from "./verdict-inputs.ts";

test("the verdict was fitted on today's signals: if not, run npm run refit", () => {
  expect(lazyWeights("verdict")().fittedOn).toBe(verdictInputs());
});
