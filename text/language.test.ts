import { expect, test } from "vitest";
import { detectLanguage } from "./language.ts";

test.each([
  ["en", "How do I patch the inner tube of a bicycle?"],
  [
    "fr",
    "Pour réparer une chambre à air, il faut d'abord trouver le trou dans une bassine d'eau, puis poser la rustine et attendre.",
  ],
  [
    "nl",
    "Om een band te plakken moet je eerst het gaatje zoeken in een emmer water, en daarna de plakker er stevig op drukken.",
  ],
  [
    "tr",
    "Bir lastiği onarmak için önce deliği bir kova suyun içinde bulmak ve daha sonra yamayı çok sıkı bir şekilde bastırmak gerekir.",
  ],
  [
    "ko",
    "자전거 튜브를 고치려면 먼저 물통에서 구멍을 찾은 다음 `patch --now` 패치를 붙이고 몇 분 동안 기다려야 합니다.",
  ],
  ["he", "כדי לתקן פנימית צריך קודם למצוא את החור בתוך דלי מים, ואחר כך להדביק את הטלאי ולחכות."],
  [undefined, "Danke schön"],
  [
    undefined,
    "int main argc argv malloc sizeof char ptr memcpy dst src len printf stderr errno fopen fclose uint",
  ],
])("names %s", async (language, text) => {
  expect(await detectLanguage(text)).toBe(language);
});
