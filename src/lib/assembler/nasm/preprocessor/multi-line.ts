/** Multi-line macros: their definitions, the choice among them, and their parameters. */
import { ALIASES } from '../../../x86/opcodes/aliases';
import { CONDITIONS } from '../../../x86/opcodes/forms';
import { fail, type SourceWarning } from '../../diagnostics';
import { splitAtCommas, withoutBraces, type NasmCursor } from '../cursor';
import { tokenAt, type NasmToken } from '../lexer';
import { parseInteger } from '../literals';
import type { InputLine } from './input';
import { numberTokens } from './strings';

/** How many arguments a macro takes. With `greedy`, the last holds all that remain. */
interface Arity {
  least: number;
  most: number;
  greedy: boolean;
}

interface MultiLineMacro extends Arity {
  name: string;
  anyCase: boolean;
  recursive: boolean;
  defaults: NasmToken[][];
  lines: readonly InputLine[];
  /** The macro uses `%00`, so it defines the label that is written before the call. */
  takesLabel: boolean;
  /** How many calls of it are under way. */
  calls: number;
}

export interface Invocation {
  macro: MultiLineMacro;
  name: NasmToken;
  label?: NasmToken;
  args: NasmToken[][];
  rotation: number;
  /** This number makes the `%%` labels of each call unique. */
  id: number;
}

function parseCount(cursor: NasmCursor): number {
  const token = cursor.peek();
  const count = token?.kind === 'number' ? parseInteger(token.text) : undefined;
  if (count === undefined)
    cursor.unexpected(
      'parameter-count',
      'Write %macro name 2, and use %1 and %2 in its body. With no parameters, write 0.',
    );
  cursor.at++;
  return Number(count);
}

export function parseArity(cursor: NasmCursor): Arity {
  const least = parseCount(cursor);
  const most = !cursor.accept('-') ? least : cursor.accept('*') ? Infinity : parseCount(cursor);
  if (most < least) fail('the least number of parameters is more than the most', cursor.peek(-1));
  const greedy = cursor.accept('+');
  if (cursor.word() === '.nolist') cursor.at++;
  return { least, most, greedy };
}

const takes = ({ least, most, greedy }: Arity, count: number): boolean =>
  count >= least && (greedy || count <= most);

export class MultiLineMacros {
  /** By lower-case name, newest first. */
  private readonly table = new Map<string, MultiLineMacro[]>();

  changingParts(): object[] {
    return [this.table, ...[...this.table.values()].flat()];
  }

  *names(): Iterable<string> {
    for (const macros of this.table.values()) if (macros.length > 0) yield macros[0].name;
  }

  named(name: string): MultiLineMacro[] | undefined {
    if (this.table.size === 0) return undefined;
    const macros = this.table
      .get(name.toLowerCase())
      ?.filter((macro) => macro.anyCase || macro.name === name);
    return macros?.length ? macros : undefined;
  }

  define(macro: MultiLineMacro): void {
    this.remove(macro.name, macro);
    const key = macro.name.toLowerCase();
    this.table.set(key, [macro, ...(this.table.get(key) ?? [])]);
  }

  remove(name: string, { least, most, greedy }: Arity): void {
    const key = name.toLowerCase();
    const isSame = (macro: MultiLineMacro): boolean =>
      (macro.anyCase || macro.name === name) &&
      macro.least === least &&
      macro.most === most &&
      macro.greedy === greedy;
    this.table.set(key, this.table.get(key)?.filter((macro) => !isSame(macro)) ?? []);
  }

  clear(): void {
    this.table.clear();
  }
}

/**
 * Finds the macro that takes these arguments, and fills in its defaults. An empty last argument may
 * be dropped. `hasVanished` says that an argument expanded to nothing, and may still count.
 */
export function chooseMacro(
  macros: MultiLineMacro[],
  tokens: readonly NasmToken[],
  hasVanished: boolean,
): Pick<Invocation, 'macro' | 'args'> | undefined {
  const written = hasVanished && tokens.length === 0 ? [[]] : splitAtCommas(tokens);
  const available = macros.filter(({ calls, recursive }) => calls === 0 || recursive);
  const shortened = written.at(-1)?.length === 0 ? written.length - 1 : written.length;
  const macro =
    available.find((each) => takes(each, written.length)) ??
    available.find((each) => takes(each, shortened));
  if (!macro) return undefined;
  const overflows = macro.greedy && written.length > macro.most;
  const count = takes(macro, shortened) ? shortened : written.length;
  const args = (overflows ? splitAtCommas(tokens, false, macro.most) : written.slice(0, count)).map(
    withoutBraces,
  );
  return { macro, args: [...args, ...macro.defaults.slice(args.length - macro.least)] };
}

function arityLabel({ least, most, greedy }: Arity): string {
  if (greedy || most === Infinity) return `${least} or more`;
  return least === most ? `${least}` : `${least} to ${most}`;
}

/** Says why none of the macros of this name can be called with these arguments. */
export function wrongArguments(
  macros: MultiLineMacro[],
  name: NasmToken,
  tokens: readonly NasmToken[],
): SourceWarning {
  const given = splitAtCommas(tokens).length;
  if (macros.some((macro) => takes(macro, given))) {
    return {
      id: 'macro-calls-itself',
      subject: name.text,
      message: `macro ${name.text} cannot call itself`,
      fix: 'Repeat with %rep instead.',
      place: name,
    };
  }
  const wanted = macros.toReversed().map(arityLabel).join(' or ');
  const [{ least, most, greedy }] = macros;
  const takesExactlyOne = macros.length === 1 && least === 1 && most === 1 && !greedy;
  return {
    id: 'wrong-argument-count',
    subject: name.text,
    message: takesExactlyOne
      ? `macro ${name.text} takes 1 argument, but this call has ${given}`
      : `macro ${name.text} takes ${wanted} arguments, but this call has ${given}`,
    fix: given > 1 ? 'An argument that holds a comma goes in {braces}.' : undefined,
    place: name,
  };
}

/** `%+1` is a condition code, and `%-1` its opposite. */
function conditionCode(
  argument: readonly NasmToken[],
  inverted: boolean,
  at: NasmToken,
): NasmToken {
  const jump = `j${argument[0]?.text.toLowerCase()}`;
  const index = CONDITIONS.indexOf((ALIASES.get(jump) ?? jump).slice(1));
  const isCounterTest = !inverted && /^je?cxz$/.test(jump);
  if (argument.length !== 1 || (index < 0 && !isCounterTest))
    fail(`${at.text} needs an argument that is a condition, such as z or nc`, at);
  return tokenAt(at, 'name', inverted ? CONDITIONS[index ^ 1] : argument[0].text);
}

/** What a parameter, a `%%` label or `%?` stands for in a call. */
export function substituteParameter(
  token: NasmToken,
  { macro, name, label, args, rotation, id }: Invocation,
): readonly NasmToken[] {
  const { text } = token;
  if (token.kind === 'macro-local') return [tokenAt(token, 'name', `..@${id}.${text.slice(2)}`)];
  if (token.kind === 'sign')
    return [tokenAt(token, 'name', text === '%?' ? name.text : macro.name)];
  if (text === '%00') return label ? [label] : [];
  const argument = (n: number): NasmToken[] =>
    n >= 1 && n <= args.length ? args[(n - 1 + rotation) % args.length] : [];
  const spec = text[1] === '{' ? text.slice(2, -1) : text.slice(1);
  if (spec.includes(':')) {
    const [first, last] = spec
      .split(':')
      .map((bound) => (Number(bound) < 0 ? args.length + 1 + Number(bound) : Number(bound)));
    if (Math.min(first, last) < 1 || Math.max(first, last) > args.length)
      fail(`${text} reaches outside the ${args.length} arguments of this call`, token);
    const numbers = Array.from({ length: Math.abs(last - first) + 1 }, (_, i) =>
      first < last ? first + i : first - i,
    );
    return numbers.flatMap((n, i) =>
      i === 0 ? argument(n) : [tokenAt(token, 'sign', ','), ...argument(n)],
    );
  }
  if (spec[0] === '+' || spec[0] === '-')
    return [conditionCode(argument(Number(spec.slice(1))), spec[0] === '-', token)];
  return spec === '0' ? numberTokens(args.length, token) : argument(Number(spec));
}
