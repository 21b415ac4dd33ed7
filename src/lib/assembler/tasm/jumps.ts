/** Jumps and calls: short, near or far, by the target's type, segment and distance. */
import { fail } from '../diagnostics';
import { isShortReach, SHORT_JUMP_LENGTH } from '../encoder/select';
import type { ImmediateOperand, ResolvedInstruction, ResolvedOperand } from '../instruction';
import { hexLiteral } from './numbers';
import { resolveValue, isMemory, memoryOperand, type WrittenOperand } from './operands';
import type { Pass } from './pass';
import type { TasmSegment } from './segments';
import type { TasmValue } from './value';

/** Until this pass a jump may shrink again. From then on it only grows, so that the passes end. */
const LAST_FREE_PASS = 4;

export const isTransfer = (mnemonic: string): boolean => /^(j|loop|call$)/.test(mnemonic);
const isUnconditional = (mnemonic: string): boolean => mnemonic === 'jmp' || mnemonic === 'call';
export const isShortOnly = (mnemonic: string): boolean => /^(loop|je?cxz)/.test(mnemonic);

/** A jump through memory. It is far if the operand is two bytes larger than an offset. */
function indirect(pass: Pass, written: WrittenOperand): ResolvedOperand {
  const memory = memoryOperand(pass, written);
  const { type, width, cast } = written.value;
  const offsetSize = width ?? pass.bits / 8;
  if (type?.distance === 'far' && cast)
    return { ...memory, distance: 'far', size: type.size || offsetSize };
  if (memory.size === undefined) return { ...memory, size: offsetSize };
  if (memory.size === 6) return { ...memory, distance: 'far', size: 4 };
  return memory.size === 4 && offsetSize === 2 ? { ...memory, distance: 'far', size: 2 } : memory;
}

function far(pass: Pass, value: TasmValue): ResolvedOperand {
  const { segment, selector, width, type } = value;
  const offset = resolveValue(pass, value);
  const size =
    width ??
    (type?.distance && type.size
      ? type.size
      : (segment?.bits ?? (offset.number > 0xffff ? 32 : pass.bits)) / 8);
  const frame = segment ? pass.frameOf(segment, value.frame) : value.frame;
  const fixup = selector === undefined && !(frame && 'at' in frame && frame.at !== undefined);
  return {
    kind: 'far',
    offset,
    size,
    selector: { number: selector ?? frame?.paragraph ?? 0, fixup },
  };
}

/**
 * A label further down has its address from the pass before. That address is corrected by as much as
 * this jump has moved since then. Otherwise, code that shrank would make short jumps seem long.
 */
function near(
  pass: Pass,
  value: TasmValue,
  segment: TasmSegment,
  mnemonic: string,
): ImmediateOperand {
  const here = pass.segment;
  const at = here.section.position;
  const earlier = pass.earlierJumps[pass.jumps.length] as Pass['jumps'][number] | undefined;
  const drift = value.forward && segment === here && earlier ? at - earlier.at : 0;
  pass.unsettled ||= drift !== 0;
  const number = value.number + drift + segment.start - here.start;
  const staysLong = pass.number > LAST_FREE_PASS && earlier?.long === true;
  const long = staysLong || segment !== here || !isShortReach(number - at - SHORT_JUMP_LENGTH);
  pass.jumps.push({ at, long });
  const target: ImmediateOperand = { kind: 'immediate', value: { number }, elsewhere: long };
  if (isShortOnly(mnemonic)) return target;
  if (value.short && mnemonic !== 'call')
    return { ...target, distance: pass.longJumps && long ? 'near' : 'short' };
  return value.cast && value.type?.distance === 'near' ? { ...target, distance: 'near' } : target;
}

/**
 * TASM reaches a far label in its own segment without naming the segment, which also works in
 * protected mode. MASM does not, and its programs write JMP FAR PTR in order to reload CS.
 */
function staysInSegment(pass: Pass, mnemonic: string, { cast }: TasmValue): boolean {
  if (pass.unit.isFlat) return true;
  return pass.smart && (mnemonic === 'call' || !cast || pass.needsTasm);
}

function direct(
  pass: Pass,
  mnemonic: string,
  { value, place }: WrittenOperand,
): ResolvedOperand | undefined {
  const { segment, type } = value;
  if (value.unknown) {
    pass.jumps.push({ at: pass.segment.section.position, long: false });
    return { kind: 'immediate', value: { number: 0, unknown: true } };
  }
  if (value.selector !== undefined || (value.frame && !segment)) return far(pass, value);
  if (!segment) {
    fail(
      `${mnemonic} needs a label here, not a number`,
      place,
      'For an address relative to this line, write $+n. For a far one, write selector:offset.',
    );
  }
  const here = pass.segment;
  const isFar = type?.distance === 'far' && isUnconditional(mnemonic);
  if (isFar && !(segment === here && !value.width && staysInSegment(pass, mnemonic, value)))
    return far(pass, value);
  if (segment !== here && !(segment.group && segment.group === here.group)) {
    const fix = isUnconditional(mnemonic)
      ? `Write ${mnemonic} far ptr, or declare the procedure FAR.`
      : 'Only jmp and call can leave a segment.';
    fail(`the target is in another segment, ${segment.name}`, place, fix);
  }
  if (isFar && mnemonic === 'call') pass.generate(['push cs']);
  const target = near(pass, value, segment, mnemonic);
  if (!pass.longJumps || !isShortOnly(mnemonic) || !target.elsewhere) return target;
  const distance = target.value.number - here.section.position;
  const [start, taken, passed] = [pass.makeName(), pass.makeName(), pass.makeName()];
  pass.generate([
    `${start}: ${mnemonic} ${taken}`,
    `jmp short ${passed}`,
    `${taken}: jmp near ptr ${start} + ${hexLiteral(distance)}`,
    `${passed}:`,
  ]);
  return undefined;
}

/**
 * The instruction for a jump or call, or nothing if JUMPS has already written several in its place.
 */
export function transfer(
  pass: Pass,
  mnemonic: string,
  written: WrittenOperand,
): ResolvedInstruction | undefined {
  const { value, place } = written;
  if (value.register)
    return { mnemonic, operands: [{ kind: 'register', register: value.register }] };
  const isLabel =
    value.type?.distance &&
    !value.base &&
    !value.index &&
    !(value.bracketed && (pass.ideal || value.cast));
  const viaMemory = isMemory(value) && !isLabel && !(value.frame && !value.segment && !value.type);
  if (viaMemory && !isUnconditional(mnemonic))
    fail(`${mnemonic} needs a label in code, and this is a variable`, place);
  const operand = viaMemory ? indirect(pass, written) : direct(pass, mnemonic, written);
  return operand && { mnemonic, operands: [operand] };
}
