/** Compares people's names as different systems write them. */

/** Above this, there are too many orders of the words to list them all. */
const MOST_WORDS_IN_ANY_ORDER = 4;
const SCRIPTS = [/\p{sc=Latin}/u, /\p{sc=Cyrillic}/u, /\p{sc=Han}/u];

/** The words of a name, in lower case and without accents or apostrophes. */
function wordsOf(name: string): string[] {
  const bare = name.normalize('NFKD').replace(/[\p{M}'’ʼ`]/gu, '');
  const words = bare.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  // Ukrainian is often typed with the Latin letter i.
  return words.map((word) => (/[а-я]/.test(word) ? word.replaceAll('i', 'і') : word));
}

function isInitial(word: string): boolean {
  return word.length === 1 && !/[\p{sc=Han}\p{sc=Hangul}\d]/u.test(word);
}

/** Every ordered choice of `count` of the words, joined without spaces. */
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

/**
 * Like `wholeSpellings`, for two or three of the words: the name without its patronymic or middle
 * names.
 */
export function shortSpellings(name: string): string[] {
  const words = wordsOf(name).slice(0, 2 * MOST_WORDS_IN_ANY_ORDER);
  // An initial is not enough to identify somebody.
  const full = words.filter((word) => !isInitial(word));
  const counts = [2, 3].filter((count) => count < words.length);
  return counts.flatMap((count) => arrangements(full, count));
}

/**
 * The name as a surname with initials. "Ann Marie Lee" gives "lee am", and one such form for each
 * other word. `short` has the same forms with the first initial alone. `isAbbreviated` says that
 * the name itself has only one full word.
 */
export function abbreviations(name: string): {
  full: string[];
  short: string[];
  isAbbreviated: boolean;
} {
  const words = wordsOf(name);
  const full = words.flatMap((word, index) => {
    const initials = words.toSpliced(index, 1).map(([letter]) => letter);
    return isInitial(word) || initials.length === 0 ? [] : [`${word} ${initials.join('')}`];
  });
  const short = full.map((form) => form.replace(/( .).*/u, '$1'));
  return { full, short, isAbbreviated: full.length === 1 };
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

/** Whether two names clearly belong to two people. It is false for names in different scripts. */
export function namesDiffer(one: string, other: string): boolean {
  const comparable = SCRIPTS.some((script) => script.test(one) && script.test(other));
  return comparable && !namesAreAlike(one, other);
}

/** The code of a study group, such as CS-21, which Moodle puts in front of a name. */
const GROUP_CODE = /\p{L}+-\d+/gu;
const CYRILLIC_CONSONANTS = 'бвгґджзклмнпрстфхцчшщ';
const LATIN_CONSONANTS = 'bvggdzzklmnprstfgcsss';

/** The consonants of a word, in a form that most ways to write Cyrillic in Latin letters share. */
function phoneticKey(word: string): string {
  const latin = word.replace(
    /[а-яґ]/g,
    (letter) => LATIN_CONSONANTS[CYRILLIC_CONSONANTS.indexOf(letter)] ?? '',
  );
  return latin
    .replace(/shch|sch|[sc]h/g, 's')
    .replace(/zh/g, 'z')
    .replace(/k?h/g, 'g')
    .replace(/ts/g, 'c')
    .replace(/x/g, 'ks')
    .replace(/w/g, 'v')
    .replace(/[aeiouyjіє]/g, '')
    .replace(/(.)\1+/g, '$1');
}

/**
 * Whether each name has a word that the other lacks, as "Tom Long" and "Tom Bright" have. A word may
 * be cut short, or be written in Latin letters. One name may lack its spaces.
 */
export function namesDisagree(one: string, other: string): boolean {
  const isOneScript = SCRIPTS.some((script) => script.test(one) && script.test(other));
  const [ours, theirs] = [one, other].map((name) =>
    wordsOf(name.replace(GROUP_CODE, ''))
      .filter((word) => !/\d/.test(word))
      .map((word) => (isOneScript ? word : phoneticKey(word))),
  );
  const hasExtra = (words: string[], rest: string[]): boolean =>
    words.some((word) => {
      const isPart = (each: string): boolean =>
        isInitial(each) && isOneScript ? word.startsWith(each) : each.startsWith(word);
      return !rest.some(isPart) && !(rest.length === 1 && rest[0].includes(word));
    });
  const isSquashed = (words: string[], rest: string[]): boolean =>
    words.length === 1 && rest.filter((word) => words[0].includes(word)).length > 1;
  if (isSquashed(ours, theirs) || isSquashed(theirs, ours)) return false;
  return ours.length > 0 && theirs.length > 0 && hasExtra(ours, theirs) && hasExtra(theirs, ours);
}
