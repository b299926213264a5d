import { createRequire } from "node:module";
import { folded } from "./scripts.ts";

function stopWordLists(): Record<string, string[] | undefined> {
  return createRequire(import.meta.url)("stopwords-iso") as Record<string, string[]>;
}

/** The languages that have a list of stop words. */
export function listedLanguages(): string[] {
  return Object.keys(stopWordLists());
}

/** Empty for a language that has no list. */
export function stopWordsOf(language: string): string[] {
  return stopWordLists()[language === "nb" ? "no" : language] ?? [];
}

/** The lists were made from news and books. These small words of questions are not in them. */
const ASKING_WORDS: Record<string, string | undefined> = {
  ar: "ماذا لماذا يمكن يمكنني يمكنك يوجد توجد يجب لديكم أريد أفعل",
  cs: "mohu můžu musím udělat jaký jaká jaké",
  es: "debo quiero necesito",
  fr: "faut veux veut voudrais dois faire besoin",
  he: "כמה אפשר צריך האם רוצה",
  hi: "कैसे क्या क्यों चाहिए मुझे कहाँ",
  it: "posso voglio vorrei bisogna",
  ko: "수 얼마 어디 못 안 그건 그거 이건 하나요 합니까 해요 해야 되나요 있나요 있어요 인가요 뭐예요 싶어요",
  pl: "mogę muszę zrobić",
  pt: "devo preciso",
  th: "ไหม มั้ย ครับ ค่ะ คะ นะ ฉัน ผม คุณ อย่างไร ยังไง เท่า ไหร่ เท่าไหร่ เท่าไร ที่ไหน ไหน เมื่อไหร่ ทำไม ใคร กี่ บ้าง หน่อย ควร",
  tr: "mi miyim mıyım muyum müyüm misin misiniz mısınız musunuz müsünüz nedir kaç edebilir istiyorum gerekiyor yapmalıyım",
  uk: "можна потрібно хочу можу робити скільки чому",
  zh: "我的 你的 应该 需要 能不能 有没有 是不是 是否 请问 想 没有 我想 我能 多少钱 多久",
};

const foldedLists = new Map<string, Set<string>>();

export function isStopWordOf(language: string, word: string): boolean {
  const list =
    foldedLists.get(language) ??
    new Set([...stopWordsOf(language), ...(ASKING_WORDS[language]?.split(" ") ?? [])].map(folded));
  foldedLists.set(language, list);
  return list.has(folded(word));
}
