/** A language's part of some text. `language` is its ISO 639 code, such as `de`. */
export interface LanguageShare {
  language: string;
  share: number;
}

export const ENGLISH = "en";

export function languageName(language: string): string {
  return new Intl.DisplayNames("en", { type: "language" }).of(language) ?? language;
}

/** Such as `German`, or `German (70%) and English (30%)`. */
export function describeLanguages(shares: LanguageShare[]): string {
  return new Intl.ListFormat("en").format(
    shares.map(({ language, share }) =>
      shares.length > 1 ? `${languageName(language)} (${Math.round(share * 100)}%)` : languageName(language),
    ),
  );
}

/** The commonest language other than English, if such languages make up most of the text. */
export function mainOtherLanguage(shares: LanguageShare[]): string | undefined {
  const others = shares.filter(({ language }) => language !== ENGLISH);
  return others.reduce((total, { share }) => total + share, 0) > 0.5 ? others[0]?.language : undefined;
}
