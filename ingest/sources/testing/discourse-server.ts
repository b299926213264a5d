import { html, iso, json, latestFirst, redirect, startServer } from "./server.ts";

const [TOPICS_PER_PAGE, POSTS_PER_PAGE] = [30, 20];
const NOT_FOUND = json(
  { errors: ["The requested URL or resource could not be found."], error_type: "not_found" },
  404,
);

function postsOf({ id, body, answers, saved, opening }) {
  if (saved) return saved.post_stream.posts;
  return [{ body, ...opening }, ...answers].map(({ body, score = 0, accepted = false, ...flags }, index) => ({
    ...{ id: id * 1000 + index, post_number: index + 1, post_type: 1, cooked: `<p>${body}</p>` },
    ...{ username: index ? "bo" : "ann", accepted_answer: accepted, reads: Math.random() },
    ...{ actions_summary: score ? [{ id: 2, count: score }] : [], ...flags },
  }));
}

function summaryOf(thread) {
  const { id, title, tags, time, pinned = false, archetype = "regular", visible = true } = thread;
  return {
    id,
    title,
    tags,
    slug: "slug",
    bumped_at: iso(time),
    posts_count: postsOf(thread).length,
    pinned,
    archetype,
    visible,
  };
}

/** A forum as Discourse's ListController and TopicsController serve it. With `key`, it needs a login. */
export async function startDiscourse(threads, { root = "", key } = {}) {
  function list(path, page, within) {
    const all = latestFirst(threads.filter((one) => !one.archetype && one.visible !== false && within(one)));
    const ordered = [...all.filter(({ pinned }) => pinned), ...all.filter(({ pinned }) => !pinned)];
    const topics = ordered.slice(page * TOPICS_PER_PAGE, (page + 1) * TOPICS_PER_PAGE).map(summaryOf);
    const more = topics.length === TOPICS_PER_PAGE ? `${root}${path}?page=${page + 1}` : undefined;
    return json({ topic_list: { per_page: TOPICS_PER_PAGE, more_topics_url: more, topics } });
  }

  const service = await startServer(({ url, query, headers }) => {
    if (!url.pathname.startsWith(`${root}/`) || !url.pathname.endsWith(".json"))
      return html("<p>Not found", 404);
    if (headers["api-key"] && headers["api-key"] !== key)
      return json(
        { errors: [`The key ${headers["api-key"]} is invalid.`], error_type: "invalid_access" },
        403,
      );
    if (key && !headers["api-key"])
      return json({ errors: ["You need to be logged in to do that."], error_type: "not_logged_in" }, 403);
    const path = url.pathname.slice(root.length, -".json".length);
    const [, kind, name, rest] = path.split("/");
    const page = Number(query.page ?? 0);
    if (path === "/about") return json({ about: { stats: { topics_count: threads.length } } });
    if (path === "/latest") return list(path, page, () => true);
    if (kind === "tag" && rest === "info")
      return json({ tag_info: { topic_count: threads.filter(({ tags }) => tags.includes(name)).length } });
    if (kind === "c" && rest === "show")
      return json({
        category: { topic_count: threads.filter(({ category }) => category === Number(name)).length },
      });
    if (kind === "tag") return list(path, page, ({ tags }) => tags.includes(name));
    if (kind === "c") {
      if (name !== "help") return redirect(`${root}/c/help/${rest}.json${url.search}`, 301);
      if (service.opensWithTop && !path.endsWith("/l/latest"))
        return json({ topic_list: { for_period: "yearly", topics: [] } });
      return list(path, page, ({ category }) => category === Number(rest));
    }
    const thread = kind === "t" && threads.find(({ id }) => id === Number(name));
    if (!thread) return NOT_FOUND;
    const posts = postsOf(thread);
    const ids = url.searchParams.getAll("post_ids[]").map(Number);
    if (rest === "posts")
      return json({ id: thread.id, post_stream: { posts: posts.filter(({ id }) => ids.includes(id)) } });
    const stream = {
      posts: posts.slice(0, service.postsPerPage ?? POSTS_PER_PAGE),
      stream: posts.map(({ id }) => id),
    };
    return json({ ...summaryOf(thread), ...thread.saved, post_stream: stream });
  });
  return Object.assign(service, {
    address: service.origin + root,
    linkTo: (id) => `${service.origin}${root}/t/slug/${id}`,
    linkToAnswer: (id, index) => `${service.linkTo(id)}/${index + 2}`,
    isListPage: ({ path }) => path.endsWith("/latest.json"),
    emptyList: () => json({ topic_list: { topics: [] } }),
  });
}
