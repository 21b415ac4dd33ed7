import { hex } from '../../x86/hex';
import { Random } from '../../x86/random';
import { ExpressionError, suggestion } from '../expression/error';
import { Expression } from '../expression/expression';
import { numberValue } from '../expression/tokens';
import { lookUp, NUMBER, type Type } from '../expression/types';
import { NAMES } from '../expression/vocabulary/vocabulary';
import { LabError, type Lab } from './lab';

/** A student's personal numbers, by name. */
export type Variant = Map<string, bigint>;

const CONSTANT = String.raw`^([ \t]*(\w+):?(?:[ \t]+equ[ \t]+|[ \t]*=[ \t]*))(\d\w*)`;
/** `ROW equ 5 ; @variant and any comment`. The file assembles as it stands. */
const MARKED_LINE = new RegExp(String.raw`${CONSTANT}([ \t]*);[ \t]*@variant\b[ \t]*(.*)$`, 'gim');
/** `{{row}}` in decimal, or `{{base:hex8}}` in eight hex digits. */
const PLACEHOLDER = /\{\{(\w+)(?::hex(\d?))?\}\}/g;

/** The form in which student ids are compared, so that " Ann " and "ann" are one student. */
export function normalizeStudent(student: string): string {
  return student.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}

/** Throws unless a lab may give this name to a variable. */
export function checkVariableName(name: string): void {
  if (!/^[A-Za-z]\w*$/.test(name)) throw new ExpressionError(`"${name}" cannot be a name.`);
  if (lookUp(NAMES, name)) throw new ExpressionError(`${name} is a name of the machine's.`);
}

export function variantTypes(lab: Lab): Map<string, Type> {
  return new Map(Object.keys(lab.variant).map((name) => [name, NUMBER]));
}

function writtenIn(source: string, name: string): bigint | undefined {
  const line = [...source.matchAll(MARKED_LINE)].find((match) => sameName(match[2], name));
  return line && numberValue({ kind: 'number', text: line[3], column: 0 });
}

function sameName(constant: string, variable: string): boolean {
  return constant.toLowerCase() === variable.toLowerCase();
}

/**
 * Each number has a seed of its own, so adding one to a lab changes no other. With no student id,
 * the numbers are those written in the starter.
 */
export function variantOf(lab: Lab, student = ''): Variant {
  const id = normalizeStudent(student);
  const variables: Variant = new Map();
  const types = new Map<string, Type>();
  for (const [name, source] of Object.entries(lab.variant)) {
    try {
      checkVariableName(name);
      const random = new Random(`${lab.name}\n${id}\n${name}`);
      const drawn = new Expression(source, { variables: types, random: true }).number({
        variables,
        random,
      });
      if (drawn < 0n) throw new ExpressionError('A personal number must not be negative.');
      variables.set(name, (id ? undefined : writtenIn(lab.starter, name)) ?? drawn);
      types.set(name, NUMBER);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new LabError(error.message, ['variant', name], undefined, error.column);
    }
  }
  return variables;
}

function formatLike(value: bigint, like: string): string {
  if (/^0x/i.test(like)) return `0x${hex(value, like.length - 2)}`;
  if (!/h$/i.test(like)) return `${value}`;
  return `${hex(value, like.replace(/^0(?=[a-f])/i, '').length - 1).replace(/^[A-F]/, '0$&')}h`;
}

export function hasMarkedLines(source: string): boolean {
  return source.search(MARKED_LINE) >= 0;
}

/** Writes a variant into the marked lines of a source, and drops the marks. No line moves. */
export function personalizeSource(source: string, variant: Variant): string {
  return source.replace(
    MARKED_LINE,
    (line, start: string, constant: string, old: string, gap: string, comment: string) => {
      const value = [...variant].find(([name]) => sameName(constant, name))?.[1];
      if (value === undefined) return line;
      const number = formatLike(value, old);
      return (
        start + (comment ? `${number.padEnd(old.length + gap.length - 1)} ; ${comment}` : number)
      );
    },
  );
}

/**
 * Replaces one student's personal numbers with another's, in the lines that still have the old
 * values.
 */
export function changeVariant(source: string, from: Variant, to: Variant): string {
  return source.replace(
    new RegExp(CONSTANT, 'gim'),
    (line, start: string, constant: string, old: string) => {
      const name = [...from.keys()].find((variable) => sameName(constant, variable)) ?? '';
      const [before, after] = [from.get(name), to.get(name)];
      if (before === undefined || after === undefined || formatLike(before, old) !== old)
        return line;
      return start + formatLike(after, old);
    },
  );
}

/** The personal numbers that a student's source defines, by their names in the lab. */
export function variantIn(source: string, lab: Lab): Variant {
  const constants = [...source.matchAll(new RegExp(CONSTANT, 'gim'))];
  return new Map(
    Object.keys(lab.variant).flatMap((name): [string, bigint][] => {
      const text = constants.find(([, , constant]) => sameName(constant, name))?.[3];
      try {
        return text === undefined ? [] : [[name, numberValue({ kind: 'number', text, column: 0 })]];
      } catch (error) {
        if (error instanceof ExpressionError) return [];
        throw error;
      }
    }),
  );
}

/** Fills the placeholders of a statement, a title or a hint. */
export function personalizeText(text: string, variant: Variant): string {
  return text.replace(PLACEHOLDER, (placeholder, name: string, digits?: string) => {
    const value = variant.get(name);
    if (value === undefined) return placeholder;
    return digits === undefined ? `${value}` : hex(value, Number(digits));
  });
}

/** Throws a `LabError` for a placeholder or a marked line that names no personal number. */
export function checkVariant(lab: Lab): void {
  const names = [...variantOf(lab).keys()];
  const look = (path: (string | number)[], text = '', inSource = false): void => {
    for (const match of text.matchAll(inSource ? MARKED_LINE : PLACEHOLDER)) {
      const used = match[inSource ? 2 : 1];
      if (names.some((name) => (inSource ? sameName(used, name) : used === name))) continue;
      const line = text.slice(0, match.index).split('\n').length;
      throw new LabError(`The variant has no ${used}.${suggestion(used, names)}`, path, line);
    }
  };
  look(['statement'], lab.statement);
  look(['starter'], lab.starter, true);
  look(['solution'], lab.solution, true);
  lab.checks.forEach(({ title, hints }, index) => {
    look(['checks', index, 'title'], title);
    hints.forEach((hint, stage) => look(['checks', index, 'hints', stage], hint));
  });
}
