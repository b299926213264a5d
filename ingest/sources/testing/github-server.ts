import { createRequire } from "node:module";
import { html, iso, json, latestFirst, redirect, startServer } from "./server.ts";

const require = createRequire(import.meta.url);
const { buildClientSchema, graphql, GraphQLError } = require("graphql");
let schema;

/** GitHub's published schema, which every query is checked against and run on. */
function publishedSchema() {
  const folder = new URL("../../../node_modules/@octokit/graphql-schema/", import.meta.url);
  return (schema ??= buildClientSchema(require(new URL("schema.json", folder).pathname), {
    assumeValid: true,
  }));
}

const HEADERS = { "x-github-enterprise-version": "3.16.0" };
const refusal = (message, status) => json({ message, documentation_url: "/rest" }, status, HEADERS);

function connection(all) {
  return ({ first, after }) => {
    if (first > 100) throw new GraphQLError("Requesting more than 100 records is not allowed.");
    const [start, end] = [Number(after ?? 0), Number(after ?? 0) + (first ?? 0)];
    const pageInfo = { hasNextPage: end < all.length, endCursor: String(end) };
    return { totalCount: all.length, nodes: all.slice(start, end), pageInfo };
  };
}

/** A GitHub Enterprise server with the repository `acme/kettle`. A thread is a discussion unless `isIssue` says otherwise. */
export async function startGitHub(threads, { token, isPrivate, isIssue = ({ id }) => id % 2 === 0 } = {}) {
  const issues = () => latestFirst(threads.filter(isIssue));
  const discussions = () => latestFirst(threads.filter((thread) => !isIssue(thread)));

  const issueOf = ({ id, time, title, body, tags, answers, isPull }) => ({
    ...{ number: id, title, body, updated_at: iso(time), comments: answers.length, user: { login: "ann" } },
    ...{ labels: tags.map((name) => ({ name })), html_url: service.linkTo(id), pull_request: isPull && {} },
  });
  const commentsOf = ({ id, answers }) =>
    answers.map(({ body, score = 0 }, index) => ({
      ...{ node_id: `${id} ${index}`, body, user: { login: "bo" }, reactions: { "+1": score } },
      html_url: service.linkToAnswer(id, index),
    }));
  const replyOf = (id, { body, score = 0, accepted = false, hidden = false, replies = [] }, index) => ({
    ...{ id: `${id} ${index}`, body, url: service.linkToAnswer(id, index), upvoteCount: score },
    ...{ author: { __typename: "User", login: "bo" }, isAnswer: accepted, isMinimized: hidden },
    replies: connection(replies.map((reply, number) => replyOf(id, reply, `${index}-${number}`))),
  });
  const discussionOf = ({ id, time, title, body, tags, answers }) => ({
    ...{ number: id, title, body, url: service.linkTo(id), updatedAt: iso(time), upvoteCount: 0 },
    ...{ author: { __typename: "User", login: "ann" }, labels: connection(tags.map((name) => ({ name }))) },
    comments: connection(answers.map((answer, index) => replyOf(id, answer, index))),
  });
  function nodeOf(nodeId) {
    const [id, index] = nodeId.split(" ").map(Number);
    const thread = threads.find((one) => one.id === id);
    return {
      ...replyOf(id, thread.answers[index], index),
      __typename: isIssue(thread) ? "IssueComment" : "DiscussionComment",
    };
  }
  const rootValue = {
    node: ({ id }) => nodeOf(id),
    nodes: ({ ids }) => ids.map(nodeOf),
    repository: {
      issues: (page) => connection(issues().filter(({ isPull }) => !isPull))(page),
      discussions: (page) => connection(discussions().map(discussionOf))(page),
      discussion({ number }) {
        const found = discussions().find(({ id }) => id === number);
        if (found) return discussionOf(found);
        throw new GraphQLError(`Could not resolve to a Discussion with the number of ${number}.`, {
          extensions: { type: "NOT_FOUND" },
        });
      },
    },
  };

  function paged(all, { url, query }) {
    const [page, size] = [Number(query.page ?? 1), Math.min(100, Number(query.per_page ?? 30))];
    const next = `${service.origin}/api/v3/repositories/1/issues?${new URLSearchParams({ ...Object.fromEntries(url.searchParams), page: page + 1 })}`;
    return json(
      all.slice((page - 1) * size, page * size),
      200,
      page * size < all.length ? { link: `<${next}>; rel="next"` } : {},
    );
  }

  async function answer(request) {
    const { path, query, headers, body } = request;
    if (headers.authorization && headers.authorization !== `Bearer ${token}`)
      return refusal(`Bad credentials: ${headers.authorization}`, 401);
    if (path === "/api/graphql") {
      if (!headers.authorization) return refusal("This endpoint requires you to be authenticated.", 401);
      const { query: source, variables } = JSON.parse(body);
      const { data, errors } = await graphql({
        schema: publishedSchema(),
        source,
        variableValues: variables,
        rootValue,
      });
      return json({
        data,
        errors: errors?.map(({ message, path, extensions }) => ({ message, path, type: extensions.type })),
      });
    }
    if (isPrivate && !headers.authorization) return refusal("Not Found", 404);
    if (path === "/api/v3/search/issues") return json({ total_count: issues().length });
    if (path === "/api/v3/repos/acme/old-name") return redirect("/api/v3/repos/acme/kettle", 301);
    const found = /^\/api\/v3\/repos\/acme\/kettle(\/issues)?(?:\/(\d+))?(\/comments)?$/.exec(path);
    if (!found) return refusal("Not Found", 404);
    const [, list, number, comments] = found;
    if (!list) return json({ full_name: "acme/kettle", has_issues: true, has_discussions: true });
    if (!number) {
      if (query.state !== "all" || query.sort !== "updated") return refusal("Validation Failed", 422);
      return paged(
        issues()
          .filter(({ time }) => time >= Date.parse(query.since ?? "1970-01-01"))
          .map(issueOf),
        request,
      );
    }
    const thread = issues().find(({ id }) => id === Number(number));
    if (!thread) return refusal("This issue was deleted", 410);
    return comments ? paged(commentsOf(thread), request) : json(issueOf(thread));
  }

  const service = await startServer(async (request) => {
    if (!request.path.startsWith("/api/")) return html("<p>Not found", 404);
    const reply = service.remaining > 0 ? await answer(request) : refusal("API rate limit exceeded", 403);
    service.remaining = Math.max(0, service.remaining - 1);
    const limits = {
      "x-ratelimit-remaining": service.remaining,
      "x-ratelimit-reset": Math.floor(service.resetAt / 1000),
    };
    return { ...reply, headers: { ...reply.headers, ...HEADERS, ...limits } };
  });
  const kindOf = (id) => (isIssue({ id }) ? "issue" : "discussion");
  return Object.assign(service, {
    ...{ remaining: 5000, resetAt: 0 },
    address: `${service.origin}/acme/kettle`,
    linkTo: (id) => `${service.address}/${kindOf(id)}s/${id}`,
    linkToAnswer: (id, index) => `${service.linkTo(id)}#${kindOf(id)}comment-${index}`,
    isListPage: ({ path, body }) => path.endsWith("/kettle/issues") || body.includes("discussions(first"),
    emptyList: ({ body }) =>
      json(
        body
          ? {
              data: {
                repository: { discussions: { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } } },
              },
            }
          : [],
      ),
  });
}
