/** Compares people's names as different systems write them. */

/** Above this, there are too many orders of the words to list them all. */
const MOST_WORDS_IN_ANY_ORDER = 4;
const SCRIPTS = [/\p{sc=Latin}/u, /\p{sc=Cyrillic}/u, /\p{sc=Han}/u];

/** Without letter case, accents and apostrophes. */
function wordsOf(name: string): string[] {
  const bare = name.normalize('NFKD').replace(/[\p{M}'’ʼ`]/gu, '');
  const words = bare.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  // Ukrainian is often typed with the Latin letter i.
  return words.map((word) => (/[а-я]/.test(word) ? word.replaceAll('i', 'і') : word));
}

/** Every way to put `count` of the words in a row. */
function arrangements(words: readonly string[], count: number): string[] {
  if (count === 0) return [''];
  return words.flatMap((word, index) =>
    arrangements(words.toSpliced(index, 1), count - 1).map((rest) => word + rest),
  );
}

/** The whole name in every order, without spaces: "Lee, Ann" gives "leeann" and "annlee". */
export function wholeSpellings(name: string): string[] {
  const words = wordsOf(name);
  if (words.length === 0) return [];
  if (words.length <= MOST_WORDS_IN_ANY_ORDER) return arrangements(words, words.length);
  const turns = words.map((_, turn) => [...words.slice(turn), ...words.slice(0, turn)]);
  return [...turns, words.toSorted()].map((order) => order.join(''));
}

/** The same for two or three of its words: the name without its patronymic or middle names. */
export function shortSpellings(name: string): string[] {
  const words = wordsOf(name).slice(0, 2 * MOST_WORDS_IN_ANY_ORDER);
  // An initial is too little to know somebody by.
  const full = words.filter((word) => word.length > 1 || /\p{sc=Han}/u.test(word));
  const counts = [2, 3].filter((count) => count < words.length);
  return counts.flatMap((count) => arrangements(full, count));
}

/** Whether two names share a word, so that they may be one person's. One may lack its spaces. */
function namesAreAlike(one: string, other: string): boolean {
  const occursIn = (words: string[], rest: string[]): boolean =>
    words.some((word) =>
      rest.length === 1 && (word.length > 2 || /\p{sc=Han}/u.test(word))
        ? rest[0].startsWith(word) || rest[0].endsWith(word)
        : word.length > 1 && rest.includes(word),
    );
  const [ours, theirs] = [wordsOf(one), wordsOf(other)];
  return occursIn(ours, theirs) || occursIn(theirs, ours);
}

/** Whether two names are plainly those of two people. Names in different scripts never are. */
export function namesDiffer(one: string, other: string): boolean {
  const comparable = SCRIPTS.some((script) => script.test(one) && script.test(other));
  return comparable && !namesAreAlike(one, other);
}
