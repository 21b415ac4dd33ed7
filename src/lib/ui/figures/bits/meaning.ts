import {
  baseOf,
  DESCRIPTOR_DB,
  dplOf,
  isGate,
  isPresent,
  isSegment,
  KIND_32_BIT,
  kindName,
  kindOf,
  limitOf,
  TASK_GATE,
  validOffsets,
} from '../../../x86/descriptor';
import { describeErrorCode, GP, PF } from '../../../x86/exceptions';
import { decodeFields, findField, splitDoublewords, type Format } from '../../../x86/field';
import { gateOffsetOf, gateSelectorOf } from '../../../x86/gate';
import { hex, hex16, hex32 } from '../../../x86/hex';
import { indexOf, isNullSelector, rplOf } from '../../../x86/selector';
import { decodeEntry } from '../inspection/page-entries';
import { tableOf } from '../inspection/segments';
import { capitalised, counted, upper } from '../scenes/phrases';

const sentence = (text: string): string => `${capitalised(text)}.`;

function entryMeaning(low: number, high: number): string {
  const kind = kindOf(high);
  const what = `${kindName(kind)}, DPL ${dplOf(high)}${isPresent(high) ? '' : ', not present'}`;
  if (kind === TASK_GATE) return `${what}, to the TSS of selector ${hex16(gateSelectorOf(low))}`;
  if (isGate(kind)) {
    const big = (kind & KIND_32_BIT) !== 0;
    return `${what}, to ${hex16(gateSelectorOf(low))}:${hex(gateOffsetOf(low, high, big), big ? 8 : 4)}`;
  }
  const big = (high & DESCRIPTOR_DB) !== 0;
  const { first, last } = validOffsets(kind, limitOf(low, high), big);
  const size = isSegment(kind) ? `${big ? 32 : 16}-bit ` : '';
  if (first > last) return `${size}${what}, with no valid offset`;
  return `${size}${what}: offsets ${hex32(first)} to ${hex32(last)}, from linear address ${hex32((baseOf(low, high) + first) >>> 0)}`;
}

/** What a whole value says, in a sentence. Registers of flags list those that are set. */
export function meaningOf(format: Format, raw: bigint): string {
  const { low, high } = splitDoublewords(raw);
  const fields = decodeFields(format, raw);
  if (format.id === 'selector') {
    return isNullSelector(low)
      ? 'The null selector.'
      : `Entry ${indexOf(low)} of the ${upper(tableOf(low))}, with RPL ${rplOf(low)}.`;
  }
  if (format.id.endsWith('error-code'))
    return sentence(describeErrorCode(format.id === 'error-code' ? GP : PF, low));
  if (format.id === 'table-register')
    return `A table at ${hex32(fields.base)} with room for ${counted((fields.limit + 1) >> 3, 'entry', 'entries')}.`;
  if (findField(format, 'dpl')) return sentence(entryMeaning(low, high));
  if ('frame' in fields && 'p' in fields) {
    const { present, target, mapsPage } = decodeEntry({ format: format.id, low, high });
    const rights =
      'rw' in fields
        ? `, ${fields.rw ? 'writable' : 'read-only'}, for ${fields.us ? 'every ring' : 'rings 0 to 2'}`
        : '';
    return present
      ? `A ${mapsPage ? 'page' : 'table'} at physical address ${hex32(target)}${rights}.`
      : 'Not present.';
  }
  const flags = format.fields.filter(({ ranges }) => ranges[0].width === 1);
  if (flags.length < 3) return format.sentence;
  const set = flags.filter(({ id }) => fields[id]).map(({ label }) => label);
  return set.length > 0 ? `Set: ${set.join(', ')}.` : 'No flag is set.';
}
