import { html, json, latestFirst, startServer } from "./server.ts";

const fault = (error_id, error_name, error_message) => json({ error_id, error_name, error_message }, 400);

/** The methods of the Stack Exchange API 2.3 that list questions and answers, with its paging, filters and quota. */
export async function startStackExchange(threads, { key } = {}) {
  const questionOf = ({ id, time, title, body, tags, answers }) => ({
    ...{ question_id: id, title, tags, body: `<p>${body}</p>`, score: 0, last_activity_date: time / 1000 },
    ...{ answer_count: answers.length, link: service.linkTo(id), owner: { display_name: "ann" } },
    content_license: "CC BY-SA 4.0",
  });
  const answersOf = ({ id, answers }) =>
    answers.map(({ body, score = 0, accepted = false }, index) => ({
      ...{
        question_id: id,
        answer_id: id * 1000 + index,
        body: `<p>${body}</p>`,
        score,
        is_accepted: accepted,
      },
      ...{ owner: { display_name: "bo" }, content_license: "CC BY-SA 3.0" },
    }));

  const service = await startServer(({ path, query }) => {
    const [, method, ids, ofAnswers] =
      /^\/api\/2\.3\/(info|questions)(?:\/([\d;]+))?(\/answers)?$/.exec(path) ?? [];
    if (!method) return html("<p>Not found", 404);
    const [page, size] = [Number(query.page ?? 1), Number(query.pagesize ?? 30)];
    const wanted = ids?.split(";").map(Number);
    if (!query.site || size > 100 || wanted?.length > 100)
      return fault(400, "bad_parameter", "site, pagesize or ids");
    if (query.key && query.key !== key)
      return fault(400, "bad_parameter", `key ${query.key} doesn't match a known application`);
    if (page > 25 && !query.key)
      return fault(403, "access_denied", "page above 25 requires access token or app key");
    if (service.quota <= 0)
      return fault(
        502,
        "throttle_violation",
        "too many requests from this IP, more requests available in 7200 seconds",
      );
    const found = latestFirst(threads).filter(
      ({ id, tags, time }) =>
        (wanted?.includes(id) ?? true) &&
        (query.tagged?.split(";").every((tag) => tags.includes(tag)) ?? true) &&
        time / 1000 >= Number(query.min ?? 0) &&
        time / 1000 <= Number(query.max ?? Infinity),
    );
    service.quota--;
    if (query.filter === "total") return json({ total: found.length });
    const all = method === "info" ? [] : ofAnswers ? found.flatMap(answersOf) : found.map(questionOf);
    const pageSize = Math.min(size, service.pageSize);
    const items = all
      .slice((page - 1) * pageSize, page * pageSize)
      .map((item) => (query.filter === "withbody" ? item : { ...item, body: undefined }));
    return json({
      items,
      has_more: page * pageSize < all.length,
      quota_max: 300,
      quota_remaining: service.quota,
      backoff: service.backoff,
    });
  });
  return Object.assign(service, {
    ...{ quota: 300, pageSize: 100 },
    address: `${service.origin}/questions/tagged/kettle`,
    linkTo: (id) => `${service.origin}/questions/${id}/slug`,
    linkToAnswer: (id, index) => `${service.origin}/a/${id * 1000 + index}`,
    isListPage: ({ path, query }) => path.endsWith("/questions") && query.filter !== "total",
    emptyList: () => json({ items: [], has_more: false, quota_remaining: 100 }),
  });
}
