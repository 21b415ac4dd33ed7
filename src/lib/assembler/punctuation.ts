/**
 * Explains punctuation mistakes, such as a full stop in place of a comma. A front end sees only the
 * result of such a mistake, which is often an undefined name. So this module makes each likely
 * repair and assembles the program again. If the line's error goes away, the repair was right.
 */
import type { Attempt } from './attempt';
import { reexplain, type Diagnostic } from './diagnostics';
import { sameLine, type Dialect, type SourceLine } from './program';
import type { LineEdit } from './sources';

/** A pattern that finds a possible mistake in a line from `masked`, and the right character. */
type RepairRule = [pattern: RegExp, right: string];

/** The most likely come first. A pattern that matches an empty string finds a missing character. */
const REPAIR_RULES: RepairRule[] = [
  // A comment as in C. To NASM, // is a division.
  [/(?<!\/\/.*)\/\//g, ';'],
  // After the last operand, or twice.
  [/(?<=\S\s+\S.*)[.,:](?=\s*(;|$))|(?<=\w)[.,](?=\s*(;|$))|(?<=,\s*),/g, ''],
  // After a segment register.
  [/(?<=\b[c-gs]s\s*)[;.,](?=\s*\S)|(?<=\b[c-gs]s)(?=\s*\[)/gi, ':'],
  // Within an address.
  [/(?<=\b(jmp|call)\s+\S.*)[;.,](?=\s*\S)/gi, ':'],
  [/(?<=\[[^\]]*)[.,]/g, '+'],
  // Between operands.
  [/(?<=\S\s+\S.*)\./g, ','],
  [/(?<=\S\s+\S.*)(:|;(?=\s*\S))/g, ','],
  [/(?<=\S\s+.*[\w\])?])(?=\s+[\w@?[-])/g, ','],
  // After the first word, which is a label or an instruction.
  [/(?<=^\s*[\w.@$?]+\s*)[;.,]/g, ':'],
  [/(?<=^\s*[a-z]+\s*)[.,](?=\s*\S)/gi, ' '],
  // Before a comment, at the start of a line or after the last operand.
  [/(?<=(^|,.*[\w\]]\s)\s*)(?<!\b[c-gs]s\s*):/gi, ';'],
];
const NAMES: Record<string, string> = {
  '.': 'full stop',
  ',': 'comma',
  ':': 'colon',
  ';': 'semicolon',
  '+': 'plus sign',
  '//': 'double slash',
};

/** A NASM section's name may hold any punctuation, so a repair in it would only rename the section. */
const THROUGH_SECTION_NAME = /^\s*\[?\s*(section|segment)\s+[^\s;]+/i;

const MOST_LINES = 20;
const LONGEST_LINE = 200;
const MOST_ROUNDS = 6;
/** The limit for all rounds together. It is a tenth of the limit for one assembly. */
const MOST_STEPS = 1_000_000;

interface Repair extends LineEdit {
  column: number;
  message: string;
}

/** Hides strings and the text of a comment behind zeros, so that no pattern matches in them. */
function masked(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|`[^`]*`|;.*/g, (part) =>
    part[0] === ';' ? part.replace(/(?<=.)\S/g, '0') : '0'.repeat(part.length),
  );
}

function describe(wrong: string, right: string): string {
  if (wrong === '') return `a ${NAMES[right]} is missing here`;
  if (right.trim() === '') return `this ${NAMES[wrong]} is not needed here`;
  return `this ${NAMES[wrong]} stands where a ${NAMES[right]} should be`;
}

/** The repairs to try for a line. For each rule, those nearest to the error's column come first. */
function repairsOf(where: SourceLine, text: string, column: number, dialect: Dialect): Repair[] {
  if (text.length > LONGEST_LINE) return [];
  const code = masked(text);
  // TASM's EQU takes any text, so a repair of its line would prove nothing.
  if (/\sequ\s/i.test(code)) return [];
  const nameEnd = (dialect === 'nasm' && THROUGH_SECTION_NAME.exec(code)?.[0].length) || -1;
  return REPAIR_RULES.flatMap(([pattern, right]) => {
    const found = [...code.matchAll(pattern)].filter(({ index }) => index > nameEnd);
    const isMissing = found[0]?.[0] === '';
    const distance = ({ index }: RegExpExecArray): number => Math.abs(index + 1 - column);
    const nearest = found
      .toSorted((a, b) => distance(a) - distance(b))
      .slice(0, isMissing ? 2 : undefined);
    // The same mistake may be repeated in the line, so the first repair changes every match.
    const isRepeated = found.length > 1 && !isMissing;
    return [...(isRepeated ? [found] : []), ...nearest.map((one) => [one])].map((matches) => {
      const repaired = matches.reduceRight(
        (line, { index, 0: wrong }) =>
          line.slice(0, index) + right + line.slice(index + wrong.length),
        text,
      );
      const { index, 0: wrong } = matches[0];
      const at = index + Math.max(0, text.slice(index).search(/\S/));
      return { ...where, text: repaired, column: at + 1, message: describe(wrong, right) };
    });
  });
}

function explain(diagnostic: Diagnostic, repair: Repair): void {
  const { text, column, message } = repair;
  const comment = masked(text).indexOf(';', column);
  const shown = comment < 0 ? text : text.slice(0, comment);
  const fix = `The line should be: ${shown.trim().replace(/\s+/g, ' ')}`;
  reexplain(diagnostic, { message, fix });
  if (sameLine(diagnostic, repair))
    Object.assign(diagnostic, { column, length: 1, macroChain: [] });
}

/** Rewrites the errors of `failed` that go away when one kind of punctuation is repaired. */
export function explainPunctuationErrors(
  failed: Attempt,
  attemptWith: (edits: LineEdit[]) => Attempt,
): void {
  const errors = failed.diagnostics.list.filter(({ severity }) => severity === 'error');
  let suspects = errors.slice(0, MOST_LINES).map((error) => {
    const repairs = [...error.macroChain.slice(-1), error].flatMap(({ file, line }) => {
      const text = failed.sources.opened.get(file)?.text.split('\n')[line - 1] ?? '';
      return repairsOf({ file, line }, text, error.column, failed.dialect);
    });
    return { error, repairs };
  });

  if (failed.wentPastLimit) return;
  let steps = failed.steps;
  for (let round = 0; round < MOST_ROUNDS && steps <= MOST_STEPS; round++) {
    suspects = suspects.filter(({ repairs }) => repairs.length > round);
    if (suspects.length === 0) return;
    const trial = attemptWith(suspects.map(({ repairs }) => repairs[round]));
    steps += trial.steps;
    if (trial.wentPastLimit || trial.diagnostics.isFull) return;
    suspects = suspects.filter(({ error, repairs }) => {
      const left = trial.diagnostics.list.filter((other) => sameLine(other, error));
      const isOldWarning = ({ severity }: Diagnostic): boolean =>
        severity === 'warning' && trial.diagnostics.hasSameWarning(failed.diagnostics, error);
      if (!left.every(isOldWarning)) return true;
      explain(error, repairs[round]);
      if (left.length === 0) failed.diagnostics.dropWarningAt(error);
      return false;
    });
  }
}
