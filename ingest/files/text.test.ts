import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { gunzipped } from "./bytes.ts";
import { fileInMemory } from "./document-file.ts";
import { readText } from "./text.ts";

async function decode(bytes, encoding = undefined) {
  const warnings = [];
  const text = await readText(fileInMemory("a.txt", bytes), {
    encoding,
    warn: (message) => warnings.push(message),
  });
  return { text, warnings };
}

describe("readText", () => {
  it.each(["utf-8", "utf-16le", "utf-16be", "utf-32le"])(
    "reads %s by its mark, across chunks",
    async (encoding) => {
      const bytes = iconv.encode("é😀\r\n".repeat(30_000), encoding, { addBOM: true });
      expect(await decode(bytes, "koi8-r")).toEqual({ text: "é😀\n".repeat(30_000), warnings: [] });
    },
  );

  it.each([
    ["windows-1252", "It’s “only” €5 – at the café…"],
    ["windows-1252", `${"Plain words. ".repeat(20)}Señor, some crème for the smørrebrød.`],
    ["windows-1250", "Proszę włączyć urządzenie i sprawdzić, czy świeci."],
    ["windows-1251", "Включите чайник и подождите, пока вода закипит."],
    ["koi8-r", "Включите чайник и подождите, пока вода закипит."],
    ["macintosh", "Le café est prêt, à côté de la fenêtre."],
    ["shift_jis", "電源を入れて、お湯が沸くまでお待ちください。"],
    ["gb18030", "请打开电源，等水烧开以后再把茶叶放进去。我们不能在这个时候离开。"],
  ])("guesses %s, and says so", async (encoding, line) => {
    const text = `First\n${line}`;
    const warning = `a.txt is not UTF-8 and was read as ${encoding}. If line 2 looks wrong, pass --encoding.`;
    expect(await decode(iconv.encode(text, encoding))).toEqual({ text, warnings: [warning] });
  });

  it("takes the code page from the file or the option, but reads UTF-8 as UTF-8", async () => {
    const page = '<meta charset="windows-1253">ά';
    expect(await decode(iconv.encode(page, "windows-1253"), "koi8-r")).toEqual({ text: page, warnings: [] });
    expect(await decode(iconv.encode("č", "cp852"), "cp852")).toEqual({ text: "č", warnings: [] });
    expect((await decode(Buffer.from("č"), "cp852")).text).toBe("č");
    await expect(decode(Buffer.from("a"), "klingon")).rejects.toThrow('Unknown --encoding "klingon"');
  });

  it("reads a line of Windows-1252 that was added to UTF-8, and names it", async () => {
    const bytes = Buffer.concat([Buffer.from("\ufeffnaïve 😀\n"), iconv.encode("café", "windows-1252")]);
    expect(await decode(bytes)).toEqual({
      text: "naïve 😀\ncafé",
      warnings: [expect.stringContaining("line 2")],
    });
  });

  it("refuses a large file unread, and stops unpacking at the limit", async () => {
    const large = {
      ...fileInMemory("a.txt", Buffer.alloc(0)),
      size: 2 ** 30,
      chunks: () => expect.unreachable(),
    };
    await expect(readText(large, {})).rejects.toThrow("a.txt: it holds more than 32 MB");
    const packed = await gunzipped(fileInMemory("a.txt.gz", gzipSync(Buffer.alloc(2 ** 21, "a"))));
    await expect(readText(packed, {}, 2 ** 20)).rejects.toMatchObject({ code: "too_large" });
  });
});
