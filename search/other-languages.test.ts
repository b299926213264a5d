import { expect, test } from "vitest";
import { holds } from "../text/prefixes.ts";
import { termString } from "../text/terms.ts";
import { FAST_MODEL, MULTILINGUAL_MODEL } from "../models/model-names.ts";
import { folderWith, openTestQuoth, thread } from "../testing/workspace.ts";
import { inLanguage } from "../text/foreign-terms.ts";
import { subjectTerms } from "../text/stop-words.ts";
import { languageOfText } from "./text-language.ts";

test.each([
  ["de", "Wie lösche ich die Häuser?", "Ein Haus löschen", "lösche Häuser"],
  ["fr", "Où sont les livraisons annulées ?", "Annuler une livraison", "livraisons annulées"],
  ["ru", "Как удалить книги?", "Удаление книг", "удалить книги"],
  ["tr", "Hesabımı Steam'den nasıl İPTAL?", "iptal edilen Steam hesapları", "Hesabımı Steam İPTAL"],
  ["pl", "Gdzie są ustawienia?", "Lista ustawień", "ustawienia"],
  ["ar", "أين الطلبات؟", "إلغاء طلبي", "الطلبات"],
  ["zh", "我的猫为什么失眠了？", "失眠的小猫", "猫 失眠"],
  ["zh", "我的猫失眠了怎么办？", "失眠的小猫", "猫 失眠"],
  ["ja", "パスワードを忘れたときは？", "忘れないパスワード", "パスワード 忘れ"],
  ["ko", "비밀번호를 어떻게 변경하나요?", "비밀번호는 여기서 변경합니다", "비밀번호 변경"],
  ["th", "จะเปลี่ยนรหัสได้อย่างไร", "การเปลี่ยนรหัสใหม่", "เปลี่ยน รหัส"],
])("%s: the words of %s are found in other forms", (language, question, text, words) => {
  const terms = inLanguage(language, question, subjectTerms(question)).filter(({ kind }) => kind !== "part");
  expect(terms.map(({ written }) => written).join(" ")).toBe(words);
  expect(terms.filter((term) => !holds(termString(text), term.text))).toEqual([]);
});

test("a short question's language is told by its stop words, its script and the store", async () => {
  const { store, indexer, assistant } = await openTestQuoth({ model: FAST_MODEL });
  const german =
    "Die Räder stehen im Hof, und wir prüfen sie an jedem Morgen, bevor sie auf die Straße kommen.";
  const english = "The bikes are in the yard, and we check each of them before it goes out with you.";
  await indexer.sync([
    folderWith({
      "de.jsonl": [thread("de", "Wo stehen die Fahrräder?", "", german)],
      "en.jsonl": [thread("en", "Where are the bikes?", "", english)],
    }),
  ]);
  const asked = {
    "Wo ist mein Schlüssel?": "de",
    "Where is my Brompton?": "en",
    "Pourquoi mon vélo ne freine-t-il pas ?": "fr",
    "Где мой ключ?": "ru",
    "C++で鍵を探す": "ja",
  };
  for (const [text, language] of Object.entries(asked))
    expect(await languageOfText(store, FAST_MODEL, text)).toBe(language);
  // The English lexicon has each of these words.
  expect(await languageOfText(store, MULTILINGUAL_MODEL, "Der Tag war lang")).toBe("de");
  expect((await assistant.search({ query: "Wo ist das Fahrrad?" }))[0].ref).toBe("de");
});
