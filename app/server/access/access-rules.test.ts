import { expect, test } from "vitest";
import { accessRules } from "./access-rules.ts";

const local = accessRules({ host: "127.0.0.1" });
const named = accessRules({
  host: "::1",
  allowHost: ["Quoth.example"],
  allowOrigin: ["https://wiki.example/"],
});

test.each(["0.0.0.0", "::", "192.0.2.7", "box.example", ""])(
  "listening on %j needs a token or a flag",
  (host) => {
    expect(() => accessRules({ host })).toThrow(/--token.*--allow-anonymous/);
    for (const consent of [{ token: "t" }, { readToken: "r" }, { allowAnonymous: true }])
      expect(accessRules({ host, ...consent }).allowsHost("box.example:3000")).toBe(true);
  },
);

test("beyond loopback, named hosts shut out other names but not a probe by address", () => {
  const { allowsHost } = accessRules({ host: "0.0.0.0", token: "t", allowHost: ["box.example"] });
  expect(["box.example", "192.0.2.7:3000", "other.example"].map(allowsHost)).toEqual([true, true, false]);
});

test.each([
  ["localhost:3000", true],
  ["LOCALHOST", true],
  ["127.0.0.2:1", true],
  ["[::1]:3000", true],
  ["quoth.example", false],
  ["localhost.other.example", false],
  ["127.0.0.1.other.example", false],
  ["other.example@localhost", false],
  ["192.0.2.7", false],
  ["", false],
])("on loopback, the host %j is allowed: %s", (host, allowed) => {
  expect(local.allowsHost(host)).toBe(allowed);
});

test.each([
  ["http://localhost:3000", true],
  ["https://quoth.example", true],
  ["https://wiki.example", true],
  ["http://wiki.example", false],
  ["https://quoth.example:8443", false],
  ["http://localhost:5173", false],
  ["null", false],
])("the origin %s is allowed: %s", (origin, allowed) => {
  expect(named.allowsOrigin(origin, "localhost:3000")).toBe(allowed);
});

test.each([
  { token: "" },
  { token: "two words" },
  { token: "same", readToken: "same" },
  { allowHost: ["https://quoth.example"] },
  { allowOrigin: ["*"] },
  { allowOrigin: ["wiki.example"] },
])("refuses %j", (settings) => {
  expect(() => accessRules({ host: "localhost", ...settings })).toThrow(
    expect.objectContaining({ code: "invalid_request" }),
  );
});
