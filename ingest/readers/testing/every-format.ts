import { docxOf, escapeXml, pdfOf, xlsxOf } from "./office-files.ts";

const json = (value) => JSON.stringify(value, null, 1);
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const html = (text) => `<p>${escapeXml(text)}</p>`;

/** For each format: a file name, the format's name, and how one titled answer is saved in it. */
export const EVERY_FORMAT = [
  [
    "threads.jsonl",
    "threads",
    (title, body) => `${JSON.stringify({ title, question: { body: "" }, answers: [{ body }] })}\n`,
  ],
  ["threads.json", "json", (title, body) => json([{ title, question: { body: "" }, answers: [{ body }] }])],
  [
    "api.json",
    "json",
    (title, body) =>
      json({
        items: [
          {
            question_id: 1,
            title: escapeXml(title),
            body: "",
            answers: [{ answer_id: 2, body: html(body) }],
          },
        ],
      }),
  ],
  [
    "topic.json",
    "json",
    (title, body) =>
      json({
        post_stream: {
          posts: [
            { post_number: 1, cooked: "" },
            { post_number: 2, cooked: html(body) },
          ],
        },
        id: 1,
        title,
      }),
  ],
  [
    "discussion.json",
    "json",
    (title, body) =>
      json({ data: { repository: { discussion: { title, body: "", comments: { nodes: [{ body }] } } } } }),
  ],
  [
    "Posts.xml",
    "dump",
    (title, body) =>
      `<?xml version="1.0"?>\n<posts>\n<row Id="1" PostTypeId="1" Title="${escapeXml(title)}"/>\n` +
      `<row Id="2" PostTypeId="2" ParentId="1" Body="${escapeXml(html(body))}"/>\n</posts>\n`,
  ],
  [
    "QueryResults.csv",
    "csv",
    (title, body) => `QuestionId,Title,AnswerBody\n1,${quoted(title)},${quoted(html(body))}\n`,
  ],
  ["faq.yaml", "yaml", (title, body) => `- Question: ${title}\n  Answer: ${JSON.stringify(body)}\n`],
  ["faq.csv", "csv", (title, body) => `Question,Answer\n${quoted(title)},${quoted(body)}\n`],
  ["faq.tsv", "csv", (title, body) => `Question\tAnswer\n${title}\t${body}\n`],
  [
    "question.html",
    "html",
    (title, body) =>
      `<div id="question-header"><h1>${escapeXml(title)}</h1></div>\n<div id="question"><div class="js-post-body"></div></div>\n` +
      `<div class="answer" data-answerid="2"><div class="js-post-body">${html(body)}</div></div>`,
  ],
  ["page.html", "html", (title, body) => `<!doctype html>\n<h2>${escapeXml(title)}</h2>\n${html(body)}\n`],
  ["faq.md", "markdown", (title, body) => `## ${title}\n\n${body}\n`],
  ["notes.txt", "text", (title, body) => `${title}\n==========\n\n${body}\n`],
  [
    "faq.xlsx",
    "xlsx",
    (title, body) =>
      xlsxOf({
        FAQ: [
          ["Question", "Answer"],
          [title, body],
        ],
      }),
  ],
  ["manual.docx", "docx", (title, body) => docxOf([[title, "Heading 2"], [body]])],
  ["manual.pdf", "pdf", (title, body) => pdfOf([[[title, 13], [body]]])],
];
