import type { LineOrigin } from '../diagnostics';

/** An address that is known only once the sections are laid out. Until then it counts as 0. */
export interface SectionBase {
  address: number;
}

export interface NasmSymbol {
  readonly name: string;
  /** It counts from `base`, if there is one. Only EQU gives a bigint. */
  offset: number | bigint;
  base?: SectionBase;
  /** The last pass that defined it, or 0. */
  pass: number;
  origin?: LineOrigin;
  /**
   * `fixed` is an EQU that no pass can change. `broken` is an EQU with an error, whose uses are
   * not reported as well.
   */
  state: 'label' | 'fixed' | 'derived' | 'broken';
}

export class NasmSymbolTable {
  readonly all = new Map<string, NasmSymbol>();
  /** The last ordinary label, to which local labels belong. */
  scope = '';

  /** The symbol that a name in the source refers to, defined or not. */
  named(written: string): NasmSymbol {
    const bare = written[0] === '$' ? written.slice(1) : written;
    const name = bare[0] === '.' && !bare.startsWith('..') ? this.scope + bare : bare;
    let symbol = this.all.get(name);
    if (!symbol) {
      symbol = { name, offset: 0, base: undefined, pass: 0, origin: undefined, state: 'label' };
      this.all.set(name, symbol);
    }
    return symbol;
  }

  /** Like `named`, but for a label that is being defined, which may start a new scope. */
  label(written: string): NasmSymbol {
    const symbol = this.named(written);
    if (!/^\$?\./.test(written)) this.scope = symbol.name;
    return symbol;
  }

  *definedNames(): Iterable<string> {
    for (const symbol of this.all.values()) if (symbol.pass > 0) yield symbol.name;
  }
}
