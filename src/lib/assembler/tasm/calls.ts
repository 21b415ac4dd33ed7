/** Calls that push their own arguments: TASM's `call name C, a, b` and MASM's INVOKE. */
import { fail } from '../diagnostics';
import { nameOfRegister } from '../registers';
import type { TasmCursor } from './cursor';
import { readValue } from './expression';
import { tasmText, type TasmToken } from './lexer';
import { LANGUAGE_TYPES } from './model';
import { hexLiteral } from './numbers';
import type { TasmDirective, Pass } from './pass';
import { callerCleansUp, frameRegisters, pushesLeftToRight } from './procedures';
import type { DataType } from './types';
import { hasRegisters } from './value';

interface Argument {
  pushes: string[];
  size: number;
}

function addressArgument(pass: Pass, operands: TasmCursor, parameter?: DataType): Argument {
  const start = operands.index;
  const value = readValue(pass, operands);
  const text = tasmText(operands.tokens.slice(start, operands.index));
  const slot = pass.bits / 8;
  const scratch = slot === 2 ? 'ax' : 'eax';
  const onStack = hasRegisters(value);
  const pushes = onStack ? [`lea ${scratch}, ${text}`, `push ${scratch}`] : [`push offset ${text}`];
  if ((parameter?.size ?? 0) <= slot) return { pushes, size: slot };
  return { pushes: [onStack ? 'push ss' : `push seg ${text}`, ...pushes], size: slot * 2 };
}

function readArgument(pass: Pass, operands: TasmCursor, parameter?: DataType): Argument {
  if (operands.accept('addr')) return addressArgument(pass, operands, parameter);
  const start = operands.index;
  const value = readValue(pass, operands);
  const text = tasmText(operands.tokens.slice(start, operands.index));
  const slot = pass.bits / 8;
  const { register } = value;
  if (register) {
    const isLowByte = register.size === 1 && register.index < 4;
    if (isLowByte)
      return { pushes: [`push ${nameOfRegister('general', register.index, slot)}`], size: slot };
    return { pushes: [`push ${text}`], size: register.class === 'segment' ? slot : register.size };
  }
  const isMemory = (value.isAddress || hasRegisters(value)) && !value.type?.distance;
  const size = Math.max(slot, (isMemory ? value.type?.size : parameter?.size) ?? 0);
  if (!isMemory) {
    const width = slot === 2 ? 'small' : 'large';
    const pushes =
      size > slot
        ? [`push highword (${text})`, `push lowword (${text})`]
        : [`push ${width} ${text}`];
    return { pushes, size: pushes.length * slot };
  }
  const slots = Math.ceil(size / slot);
  pass.spend(slots * slot * 8);
  const slotType = slot === 2 ? 'word' : 'dword';
  const push = (_: unknown, index: number): string =>
    `push ${slotType} ptr ${text} + ${hexLiteral((slots - 1 - index) * slot)}`;
  return { pushes: Array.from({ length: slots }, push), size: slots * slot };
}

/** Reads `, a, b` after the target, and writes the pushes, the call and the clean-up. */
export function callWithArguments(pass: Pass, target: TasmToken[], operands: TasmCursor): void {
  const meaning = pass.symbols.find(target.at(-1)?.key ?? '')?.meaning;
  const signature = meaning?.kind === 'value' ? meaning.signature : undefined;
  const named = LANGUAGE_TYPES.has(operands.key()) ? operands.name().key : undefined;
  const language = named ?? signature?.language ?? pass.model?.language;
  const list: Argument[] = [];
  while (operands.accept(',') || !operands.done)
    list.push(readArgument(pass, operands, signature?.parameters[list.length]));
  if (!language && list.length > 0 && meaning) {
    fail(
      'a call with arguments needs a language, to know their order',
      target[0],
      'Name one in .MODEL, as in .MODEL SMALL, C.',
    );
  }
  const size = list.reduce((sum, argument) => sum + argument.size, 0);
  const [, sp] = frameRegisters(pass);
  pass.generate([
    ...(pushesLeftToRight(language) ? list : list.toReversed()).flatMap(({ pushes }) => pushes),
    `call ${tasmText(target)}`,
    ...(callerCleansUp(language) && size > 0 ? [`add ${sp}, ${hexLiteral(size)}`] : []),
  ]);
}

export const CALL_DIRECTIVES: Record<string, TasmDirective> = {
  invoke: (pass, { operands }) => {
    const start = operands.index;
    readValue(pass, operands);
    callWithArguments(pass, operands.tokens.slice(start, operands.index), operands);
  },
};
