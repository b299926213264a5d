import type { Hit } from "../search/hit.ts";
import { hitsOf } from "../search/ranker.ts";
import type { Answer, AskOptions, Citation, Evidence, Writer } from "./answer.ts";
import { NEAREST_THREADS } from "./conversation/plan.ts";
import { renumbered } from "./quoting/compose.ts";
import type { Section } from "./reply.ts";

const PARTLY_UNSURE = "Some of this may not answer what you asked.";

function relatedTo(sections: Section[], citations: Citation[]): Hit[] {
  const nearest = sections.flatMap(
    ({ part }) => part?.threads.map((thread, rank) => ({ rank, hit: hitsOf(thread)[0] as Hit })) ?? [],
  );
  const hits = nearest.sort((a, b) => a.rank - b.rank).map(({ hit }) => hit);
  const isFirst = (hit: Hit): boolean =>
    [...citations, ...hits].find(({ threadId }) => threadId === hit.threadId) === hit;
  return hits.filter(isFirst).slice(0, NEAREST_THREADS);
}

function evidenceOf(
  { part, quoted, posts }: Section,
  request: Pick<Evidence, "question" | "history">,
): Evidence {
  const { text = "", citations = [] } = quoted ?? {};
  const uncited = posts.filter(({ hit }) => citations.every(({ postId }) => postId !== hit.postId));
  return {
    ...request,
    sources: [...citations.map(({ n, quotes, ...hit }) => hit), ...uncited.map(({ hit }) => hit)],
    quoted: {
      answer: text,
      found: true,
      mode: "quoted",
      query: part?.query.text ?? "",
      citations,
      related: [],
    },
  };
}

/** Streams the sections in order, has a language model write those that it may, and joins them into one answer. */
export async function deliver(
  sections: Section[],
  { question, history, writer }: Pick<Evidence, "question" | "history"> & { writer?: Writer },
  { signal, onDelta }: AskOptions,
): Promise<Answer> {
  let text = "";
  const citations: Citation[] = [];
  const written: Answer[] = [];
  const send = (piece: string): void => {
    text += piece;
    onDelta?.(piece);
  };
  const sendParagraphs = (markdown: string): void =>
    (text ? `\n\n${markdown}` : markdown).split(/(?=\n\n)/).forEach(send);

  const isUnsure = sections.some(({ part, quoted }) => quoted && part?.verdict === "unsure");
  if (isUnsure && sections.length > 1) sendParagraphs(PARTLY_UNSURE);
  for (const section of sections) {
    section.opening.forEach(sendParagraphs);
    let body = section.quoted;
    if (body && writer && section.mayBeWritten) {
      const evidence = evidenceOf(section, {
        question: sections.length > 1 ? (section.part?.text ?? question) : question,
        history,
      });
      // A later section's markers must be renumbered, so it is sent only once it is whole.
      const isLive = citations.length === 0;
      if (isLive && text) send("\n\n");
      const answer = await writer(evidence, { signal, onDelta: isLive ? send : undefined });
      written.push(answer);
      if (isLive) citations.push(...answer.citations);
      body = isLive ? undefined : { text: answer.answer, citations: answer.citations };
    }
    if (!body) continue;
    body = renumbered(body, citations.length);
    sendParagraphs(body.text);
    citations.push(...body.citations);
  }

  const found = citations.length > 0;
  const missing = [
    ...new Set(sections.flatMap(({ part }) => (part && part.verdict !== "sure" ? part.missing : []))),
  ];
  const { notice } = written.at(-1) ?? {};
  const dropped = written.flatMap((one) => one.dropped ?? []);
  return {
    answer: text,
    found,
    ...(found && { certainty: isUnsure ? "unsure" : "sure" }),
    ...(missing.length > 0 && { missing }),
    mode: written.some(({ mode }) => mode === "generated") ? "generated" : "quoted",
    query: sections.flatMap(({ part }) => part?.query.text ?? []).join("\n") || question,
    citations,
    related: relatedTo(sections, citations),
    ...(notice && text.endsWith(notice) && { notice }),
    ...(dropped.length > 0 && { dropped: dropped.reduce((a, b) => a + b) }),
  };
}
