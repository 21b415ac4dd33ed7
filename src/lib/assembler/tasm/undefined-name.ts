/** Explains why a name is undefined, and guesses what was meant. */
import { outermost, type SourceProblem } from '../diagnostics';
import { REGISTERS_BY_NAME } from '../registers';
import { fixForName } from '../spelling';
import type { TasmToken } from './lexer';
import type { Pass } from './pass';

/** The labels of an unclosed .IF or .WHILE are missing too, but the user never wrote them. */
function isOwnLabel(pass: Pass, { key }: TasmToken): boolean {
  return key.startsWith('??') && pass.controlBlocks.length > 0;
}

function fixFor(pass: Pass, { key, text }: TasmToken): string | undefined {
  const { model, symbols } = pass;
  if (REGISTERS_BY_NAME.has(key))
    return `${text} is a register, so it cannot follow a dot as a field does.`;
  if (model && key.endsWith('_text')) {
    return model.farCode
      ? `Under this model the code segment is named ${model.code}, after the file. Write @code, which always names it.`
      : `Under this model the code segment is named ${model.code}. Write @code, which always names it.`;
  }
  if (!model && /^(@(data|code|stack)|dgroup)$/.test(key))
    return "It comes with a memory model. Begin with .MODEL SMALL, or write the segment's own name.";
  const named = [...symbols.definitions.values(), ...[...symbols.fields.values()].flat()];
  // Names ignore case here, so one that differs only in case is never what was meant instead.
  const others = named.map(({ name }) => name).filter((name) => name.toLowerCase() !== key);
  return fixForName(text, [...REGISTERS_BY_NAME.keys(), ...others]);
}

/** Says why a name has no value. It gives nothing where an earlier error is the real cause. */
export function explainUndefined(
  pass: Pass,
  name: TasmToken,
  problem: SourceProblem,
): SourceProblem | undefined {
  const { key, text } = name;
  if (pass.externals.has(key)) {
    const message = `${text} is in another module, and linking several modules is not supported`;
    return { ...problem, message, fix: 'INCLUDE the file that defines it, without its END.' };
  }
  if (pass.incomplete || pass.failed.has(key) || isOwnLabel(pass, name)) return undefined;
  const stray = pass.strayLabels.get(key);
  if (!stray) return { ...problem, fix: fixFor(pass, name) };
  const { file, line } = outermost(stray);
  const message = `${text} has no address, because line ${line} of ${file} is outside any segment`;
  return { ...problem, message, fix: 'Move that line into a segment. .STACK leaves none open.' };
}
