import { expect, it } from "vitest";
import { ModelFailure } from "./failure.ts";
import { createThinkingFilter } from "./unopened-thinking.ts";

/** What had come through when the model was about to stop, and in the end. */
async function through(filter, reply, failure) {
  const seen = { early: "", all: "" };
  async function* model() {
    yield* reply;
    seen.early = seen.all;
    if (failure) throw failure;
  }
  try {
    for await (const text of filter(model())) seen.all += text;
  } catch (error) {
    expect(error).toBe(failure);
  }
  return seen;
}

const CUT = new ModelFailure("ran out of room", "");

it.each(["Use a lock [1]. Then", "Use a lock. [1] Then", "<think>Hm.</think> Use a lock."])(
  "does not hold back %j",
  async (reply) => {
    expect((await through(createThinkingFilter(), reply)).early).toBe(reply);
  },
);

it("holds back a reply with no marker only until it knows the model", async () => {
  const [filter, reply] = [createThinkingFilter(), "End it with `</think>`."];
  expect(await through(filter, reply, CUT)).toEqual({ early: "", all: reply });
  expect(await through(filter, reply)).toEqual({ early: "", all: reply });
  expect((await through(filter, reply)).early).toBe(reply);
});

it("once a model has thought with no opening tag, trusts no start of its replies", async () => {
  const filter = createThinkingFilter();
  expect((await through(filter, "Source [1] has it. Good.</think>Yes.")).early).toBe("Yes.");
  expect((await through(filter, ["Use a lock [1]. ", "No.</thi", "nk>Yes."])).all).toBe("Yes.");
  expect((await through(filter, "Use a lock [1]. Or", CUT)).all).toBe("");
  expect((await through(filter, "Use a lock [1].")).all).toBe("Use a lock [1].");
});
