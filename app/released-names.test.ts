import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import typescript from "typescript";
import { expect, test } from "vitest";
import { CLI, folderWith } from "../testing/workspace.ts";
import { createProgram } from "./cli/program.ts";
import * as library from "./library/open-quoth.ts";
import { createMcpServer } from "./mcp/mcp-server.ts";
import { testServer } from "./server/testing/test-server.ts";

function commandNames(command, parent = "command") {
  const name = `${parent} ${command.name()}`;
  const flags = command.options.flatMap(({ long, short, envVar }) => [long, short, envVar].filter(Boolean));
  return [
    name,
    ...flags.map((flag) => `${name} ${flag}`),
    ...command.commands.flatMap((one) => commandNames(one, name)),
  ];
}

/** The fields of a JSON schema at any depth. One that it only refers to is listed under its own name. */
function fieldNames(owner, schema = {}) {
  const inner = ["items", "allOf", "anyOf", "oneOf"].flatMap((key) => schema[key] ?? []);
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([field, value]) => [
      `${owner}.${field}`,
      ...fieldNames(`${owner}.${field}`, value),
    ]),
    ...inner.flatMap((one) => fieldNames(owner, one)),
  ];
}

async function routeNames() {
  const server = await testServer({ start: false });
  const { paths, components } = (await server.call("/openapi.json")).body;
  const bodyNames = (owner, body) =>
    Object.values(body?.content ?? {}).flatMap(({ schema }) => fieldNames(owner, schema));
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses }]) => {
      const route = `route ${method.toUpperCase()} ${path}`;
      return [
        route,
        ...parameters.map(({ name }) => `${route} parameter.${name}`),
        ...bodyNames(`${route} request`, requestBody),
        ...bodyNames(`${route} reply`, responses[200]),
      ];
    }),
  );
  return [
    ...routes,
    ...Object.entries(components.schemas).flatMap(([name, one]) => fieldNames(`reply ${name}`, one)),
  ];
}

async function toolNames() {
  const [near, far] = InMemoryTransport.createLinkedPair();
  const client = new Client({ name: "test", version: "1" });
  await Promise.all([createMcpServer({}).server.connect(far), client.connect(near)]);
  const { tools } = await client.listTools();
  return tools.flatMap(({ name, inputSchema }) => [
    `tool ${name}`,
    ...fieldNames(`tool ${name}`, inputSchema),
  ]);
}

const isInherited = ({ declarations = [] }) =>
  declarations[0]?.getSourceFile().fileName.includes("node_modules");

/** What the built declarations export, with the fields of each interface. Of LangChain's own, only `invoke` is promised. */
function typeNames() {
  const entry = join(CLI, "..", "types", "app", "library", "open-quoth.d.ts");
  const program = typescript.createProgram([entry], { lib: ["lib.es5.d.ts"], types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  return exported.flatMap((symbol) => [
    `type ${symbol.name}`,
    ...checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .filter((field) => field.name === "invoke" || !isInherited(field))
      .map(({ name }) => `type ${symbol.name}.${name}`),
  ]);
}

async function libraryNames() {
  const quoth = await library.openQuoth({ data: folderWith() });
  await quoth.close();
  return [...Object.keys(library), ...Object.keys(quoth).map((name) => `Quoth.${name}`)].map(
    (name) => `library ${name}`,
  );
}

// A name in the list is never taken out. A new one is added by hand, since it is a promise too.
test("the public names are exactly those that are listed", async () => {
  const names = new Set([
    ...commandNames(createProgram()),
    ...(await routeNames()),
    ...(await toolNames()),
    ...(await libraryNames()),
    ...typeNames(),
  ]);
  const released = readFileSync(join(import.meta.dirname, "released-names.txt"), "utf8")
    .trim()
    .split("\n");
  expect(released.length).toBeGreaterThan(500);
  expect({
    gone: released.filter((name) => !names.has(name)),
    unlisted: [...names].filter((name) => !released.includes(name)),
  }).toEqual({ gone: [], unlisted: [] });
});
