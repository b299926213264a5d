// Importing this makes every TCP connection that is not to loopback fail, before any name is looked up.
// It is plain JavaScript so that the built command can be started with --import.
import { Socket } from "node:net";

export const guard = {
  allows: (host) => /^(localhost|127(\.\d+){3}|::1)$/.test(host),
  refused: [],
};

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...given) {
  const [first, second] = given.flat();
  const host = (typeof first === "object" ? first.host : typeof second === "string" && second) || "localhost";
  if (guard.allows(host)) return connect.apply(this, given);
  guard.refused.push(host);
  throw new Error(`Tests connect only to loopback, and not to ${host}.`);
};
