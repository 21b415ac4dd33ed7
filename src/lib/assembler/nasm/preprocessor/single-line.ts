/** Single-line macros: those of %define, %assign and the like. */
import { fail } from '../../diagnostics';
import { enforceLimit } from '../../limits';
import { NasmCursor, splitAtCommas, withoutBraces } from '../cursor';
import { movedToken, tokenAt, tokenizeNasm, type NasmToken } from '../lexer';
import { pasted } from './paste';
import { numberTokens, stringified } from './strings';

interface NasmMacroParameter {
  name: string;
  /** The signs around it: `=` evaluates, `&` quotes, `+` takes the rest, `!` keeps braces. */
  flags: string;
}

interface SingleLineMacro {
  name: string;
  anyCase?: boolean;
  parameters?: NasmMacroParameter[];
  /** A function stands for a value that the assembler supplies, such as `__?LINE?__`. */
  body: readonly NasmToken[] | ((at: NasmToken) => readonly NasmToken[]);
  aliasOf?: string;
}

export interface ExpansionHost {
  /** The full name of `%$name`. */
  contextName(token: NasmToken): string;
  evaluate(tokens: readonly NasmToken[], neededBy: NasmToken): bigint;
  /** The preprocessor function of this name, such as `%eval`, if there is one. */
  functionNamed(name: NasmToken): ((args: NasmToken[]) => readonly NasmToken[]) | undefined;
  countTokens(count: number): void;
  weigh(tokens: readonly NasmToken[]): void;
}

/** An item on the stack that is still to be expanded. A macro there marks the end of its body. */
type Pending = NasmToken | SingleLineMacro;
const isToken = (item: Pending): item is NasmToken => 'kind' in item;

export function parseParameters(cursor: NasmCursor): NasmMacroParameter[] {
  const parameters: NasmMacroParameter[] = [];
  do {
    const parameter = { name: '', flags: '' };
    while (!cursor.sees(',') && !cursor.sees(')')) {
      const token = cursor.peek();
      if (token?.kind === 'name' && parameter.name === '') parameter.name = token.text;
      else if (token?.kind === 'sign' && '=&+!'.includes(token.text)) parameter.flags += token.text;
      else cursor.unexpected('parameter-name');
      cursor.at++;
    }
    parameters.push(parameter);
  } while (cursor.accept(','));
  cursor.expect(')');
  return parameters;
}

export class SingleLineMacros {
  followsAliases = true;
  private readonly exact = new Map<string, SingleLineMacro[]>();
  private readonly anyCase = new Map<string, SingleLineMacro[]>();
  private readonly active = new Set<SingleLineMacro>();
  private depth = 0;

  constructor(private readonly host: ExpansionHost) {}

  changingParts(): object[] {
    return [this, this.exact, this.anyCase, this.active];
  }

  /** The definitions of a name, one for each number of parameters. */
  named(name: string): SingleLineMacro[] | undefined {
    return (
      this.exact.get(name) ??
      (this.anyCase.size > 0 ? this.anyCase.get(name.toLowerCase()) : undefined)
    );
  }

  /** The name that an alias stands for, or the name itself. */
  target(name: string): string {
    let target = name;
    for (
      let depth = 1, alias;
      this.followsAliases && (alias = this.named(target)?.[0].aliasOf);
      depth++
    ) {
      enforceLimit('macroDepth', depth);
      target = alias;
    }
    return target;
  }

  define(macro: SingleLineMacro): void {
    const name = macro.aliasOf ? macro.name : this.target(macro.name);
    const [table, key] = macro.anyCase ? [this.anyCase, name.toLowerCase()] : [this.exact, name];
    const count = macro.parameters?.length;
    const others = table
      .get(key)
      ?.filter(({ parameters }) => count && parameters && parameters.length !== count);
    table.set(key, [macro, ...(others ?? [])]);
  }

  defineText(name: string, text: string): void {
    this.define({ name, body: tokenizeNasm(text) });
  }

  remove(name: string): void {
    this.exact.delete(name);
    this.anyCase.delete(name.toLowerCase());
  }

  clear(): void {
    this.exact.clear();
    this.anyCase.clear();
  }

  private mayExpand = ({ kind, text }: NasmToken): boolean =>
    kind === 'name' ? this.named(text) !== undefined : text[0] === '%' && text.length > 1;

  /** Expands every macro in the tokens. Gives back the same array if there is none. */
  expand(tokens: readonly NasmToken[]): readonly NasmToken[] {
    if (!tokens.some(this.mayExpand)) return tokens;
    enforceLimit('macroDepth', ++this.depth);
    try {
      for (let line = tokens, round = 1; ; round++) {
        enforceLimit('macroDepth', round);
        const expanded = this.expandOnce(line);
        line = pasted(expanded, true);
        if (line === expanded) return line;
      }
    } finally {
      if (--this.depth === 0) this.active.clear();
    }
  }

  private expandOnce(tokens: readonly NasmToken[]): NasmToken[] {
    const pending: Pending[] = tokens.toReversed();
    const result: NasmToken[] = [];
    let owesSpace = false;
    for (let item = pending.pop(); item; item = pending.pop()) {
      if (!isToken(item)) {
        this.active.delete(item);
        continue;
      }
      let token: NasmToken = owesSpace ? movedToken(item, item, true) : item;
      if (token.kind === 'context-local')
        token = tokenAt(token, 'name', this.host.contextName(token));
      const body = token.inert ? undefined : this.call(token, pending);
      owesSpace = body !== undefined && token.spaced;
      if (!body) result.push(this.isActive(token) ? { ...token, inert: true } : token);
      else {
        this.host.countTokens(1);
        this.host.weigh(body);
        for (let i = body.length - 1; i >= 0; i--)
          pending.push(movedToken(body[i], token, i > 0 && body[i].spaced));
      }
    }
    return result;
  }

  private isActive({ kind, text }: NasmToken): boolean {
    return (
      kind === 'name' &&
      this.active.size > 0 &&
      (this.named(text)?.every((macro) => this.active.has(macro)) ?? false)
    );
  }

  /** If the token calls a macro, takes the arguments off `pending` and gives the replacement. */
  private call(token: NasmToken, pending: Pending[]): readonly NasmToken[] | undefined {
    if (token.kind === 'directive') {
      const apply = this.host.functionNamed(token);
      const args = apply && this.peekArguments(token, pending);
      if (!apply || !args) return undefined;
      this.drop(pending, args.end);
      return apply(args.tokens);
    }
    const macros = token.kind === 'name' ? this.named(this.target(token.text)) : undefined;
    if (!macros || macros[0].aliasOf) return undefined;
    const args = macros[0].parameters ? this.peekArguments(token, pending) : undefined;
    const count = args ? Math.max(splitAtCommas(args.tokens, true).length, 1) : 0;
    const macro = macros.find(({ parameters = [] }) => {
      return (
        parameters.length === count ||
        (count >= parameters.length - 1 && count > 0 && parameters.at(-1)?.flags.includes('+'))
      );
    });
    if (!macro || this.active.has(macro)) return undefined;
    if (args) this.drop(pending, args.end);
    const body =
      typeof macro.body === 'function'
        ? macro.body(token)
        : this.instantiate(macro, macro.body, token, args?.tokens);
    this.active.add(macro);
    enforceLimit('macroDepth', this.active.size);
    pending.push(macro);
    return body;
  }

  private drop(pending: Pending[], newLength: number): void {
    for (const item of pending.splice(newLength)) if (!isToken(item)) this.active.delete(item);
  }

  /** The tokens between the parentheses that come next, if any do. */
  private peekArguments(
    name: NasmToken,
    pending: Pending[],
  ): { tokens: NasmToken[]; end: number } | undefined {
    const tokens: NasmToken[] = [];
    let depth = 0;
    for (let end = pending.length - 1; end >= 0; end--) {
      const item = pending[end];
      if (!isToken(item)) continue;
      if (depth === 0 && item.text !== '(') return undefined;
      if (item.text === ')' && --depth === 0) {
        this.host.countTokens(tokens.length);
        return { tokens, end };
      }
      if (depth > 0) tokens.push(item);
      if (item.text === '(') depth++;
    }
    return depth === 0 ? undefined : fail(`the call of ${name.text} has no closing ')'`, name);
  }

  private instantiate(
    macro: SingleLineMacro,
    body: readonly NasmToken[],
    call: NasmToken,
    args: NasmToken[] = [],
  ): readonly NasmToken[] {
    const { parameters = [] } = macro;
    if (parameters.length === 0 && !body.some(({ text }) => text[0] === '%')) return body;
    const written = splitAtCommas(args, true, parameters.length);
    const values = parameters.map(({ flags }, index) => {
      const argument = written[index] ?? [];
      const value = this.expand(flags.includes('!') ? argument : withoutBraces(argument));
      const evaluated = flags.includes('=')
        ? numberTokens(this.host.evaluate(value, call), call)
        : value;
      return flags.includes('&') ? [stringified(evaluated, call)] : evaluated;
    });
    const valueOf = (token?: NasmToken): readonly NasmToken[] | undefined =>
      token?.kind === 'name'
        ? values[parameters.findIndex(({ name }) => name === token.text)]
        : undefined;
    return body.flatMap((token, at) => {
      if (/^%\*?\?\??$/.test(token.text))
        return {
          ...tokenAt(token, 'name', token.text.endsWith('??') ? macro.name : call.text),
          inert: true,
        };
      if (token.text === '%,')
        return valueOf(body[at + 1])?.length === 0 ? [] : tokenAt(token, 'sign', ',');
      const value = valueOf(token);
      this.host.countTokens(value?.length ?? 0);
      return (
        value?.map((part, index) => (index === 0 ? movedToken(part, part, token.spaced) : part)) ??
        token
      );
    });
  }
}
