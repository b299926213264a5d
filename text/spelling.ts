const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/** Every word that one slip of the hand makes of this one. People seldom miss the first letter, so it stays. */
export function oneEditAway(word: string): string[] {
  const edits = new Set<string>();
  for (let i = 1; i <= word.length; i++) {
    const [head, tail] = [word.slice(0, i), word.slice(i)];
    edits.add(head + tail.charAt(1) + tail.charAt(0) + tail.slice(2));
    edits.add(head + tail.slice(1));
    for (const letter of LETTERS) edits.add(head + letter + tail).add(head + letter + tail.slice(1));
  }
  edits.delete(word);
  return [...edits];
}
