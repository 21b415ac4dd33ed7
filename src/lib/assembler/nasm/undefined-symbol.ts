import type { SourceProblem } from '../diagnostics';
import { REGISTERS_BY_NAME } from '../registers';
import { fixForName } from '../spelling';
import type { NasmSymbol, NasmSymbolTable } from './symbols';

/** Says why a name has no value, and guesses what was meant. */
export function undefinedSymbol(
  symbol: NasmSymbol,
  symbols: NasmSymbolTable,
  externals: Set<NasmSymbol>,
): SourceProblem {
  const { name } = symbol;
  if (externals.has(symbol)) {
    return {
      message: `${name} is extern, and a flat binary has no linker to supply it`,
      fix: 'Bring in the file that defines it with %include.',
    };
  }
  const message = `${name.replace(/^\.\.@\d+\./, '')} is not defined`;
  if (/^e?(ip|flags)$/i.test(name)) {
    return { message, fix: 'No instruction can name that register. Use call or pushf to read it.' };
  }
  if (/^@[bf]$/i.test(name)) {
    return {
      message,
      fix: 'Nameless @@ labels belong to FASM and MASM. Use a local label, such as .again.',
    };
  }
  const defined = [...symbols.definedNames()];
  const local = name.slice(Math.max(name.lastIndexOf('.'), 0));
  const elsewhere = local[0] === '.' ? defined.find((other) => other.endsWith(local)) : undefined;
  if (elsewhere && !elsewhere.startsWith('..@')) {
    return {
      message,
      fix: `A label that starts with a dot belongs to the ordinary label before it. From here, write ${elsewhere}.`,
    };
  }
  return { message, fix: fixForName(name, [...REGISTERS_BY_NAME.keys(), ...defined]) };
}
