import { counted } from '../../../base/plural';
import { formatAddress, linearAddress } from '../../../x86/address';
import {
  baseOf,
  DESCRIPTOR_DB,
  dplOf,
  isBusyTss,
  isGate,
  isPresent,
  isSegment,
  isTss,
  KIND_32_BIT,
  kindName,
  kindOf,
  LDT,
  limitOf,
  TASK_GATE,
  validOffsets,
} from '../../../x86/descriptor';
import { pageFaultErrorCodeFormat } from '../../../x86/error-code';
import { GP, PF } from '../../../x86/exceptions';
import { decodeFields, findField, splitDoublewords, type Format } from '../../../x86/field';
import { gateOffsetOf, gateSelectorOf } from '../../../x86/gate';
import { hex, hex16, hex32 } from '../../../x86/hex';
import { PAGE_USER, PAGE_WRITABLE } from '../../../x86/page-entry';
import { indexOf, isNullSelector, rplOf } from '../../../x86/selector';
import { decodeEntry, levelOfFormat } from '../inspection/page-entries';
import { tableOf } from '../inspection/segments';
import { errorCodeSentence, upper } from '../scenes/phrases';

/** The name of a descriptor's type, as it is written at the start of a sentence. */
function typeTitle(kind: number, big: boolean): string {
  if (isSegment(kind)) return `${big ? 32 : 16}-bit ${kindName(kind)}`;
  if (isBusyTss(kind)) return `Busy ${kind & KIND_32_BIT ? 32 : 16}-bit TSS`;
  if (kind === TASK_GATE) return 'Task gate';
  return isGate(kind) || isTss(kind) || kind === LDT
    ? kindName(kind)
    : `Reserved type ${hex(kind)}`;
}

/** Says what a descriptor is, and what it points to. */
function descriptorSummary(low: number, high: number): string {
  const kind = kindOf(high);
  const big = (isGate(kind) ? kind & KIND_32_BIT : high & DESCRIPTOR_DB) !== 0;
  const type = typeTitle(kind, big);
  const dpl = dplOf(high);
  const selector = hex16(gateSelectorOf(low));
  if (kind === TASK_GATE) return `${type}, DPL ${dpl}, to the TSS of selector ${selector}.`;
  if (isGate(kind))
    return `${type}, DPL ${dpl}, to ${selector}:${hex(gateOffsetOf(low, high, big), big ? 8 : 4)}.`;
  const { first, last } = validOffsets(kind, limitOf(low, high), big);
  if (first > last) return `${type}, DPL ${dpl}, with no valid offset.`;
  const start = formatAddress(linearAddress(baseOf(low, high), first));
  return `${type}, DPL ${dpl}: offsets ${hex32(first)} to ${hex32(last)}, from linear address ${start}.`;
}

function descriptorMeaning(low: number, high: number): string {
  const summary = descriptorSummary(low, high);
  return isPresent(high) ? summary : `${summary} It is not present.`;
}

function pageEntryMeaning(format: Format, low: number, high: number): string {
  const { present, target, mapsPage } = decodeEntry({ format: format.id, low, high });
  if (!present) return 'Not present.';
  const address = formatAddress(target);
  if (!findField(format, 'rw')) return `A table at physical address ${address}.`;
  const byRights = mapsPage
    ? [
        `A page at physical address ${address}, read-only, for rings 0 to 2.`,
        `A page at physical address ${address}, writable, for rings 0 to 2.`,
        `A page at physical address ${address}, read-only, for every ring.`,
        `A page at physical address ${address}, writable, for every ring.`,
      ]
    : [
        `A table at physical address ${address}, read-only, for rings 0 to 2.`,
        `A table at physical address ${address}, writable, for rings 0 to 2.`,
        `A table at physical address ${address}, read-only, for every ring.`,
        `A table at physical address ${address}, writable, for every ring.`,
      ];
  return byRights[(low & (PAGE_USER | PAGE_WRITABLE)) >> 1];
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
  if (format.id === 'error-code') return errorCodeSentence(GP, low);
  if (format.id === pageFaultErrorCodeFormat.id) return errorCodeSentence(PF, low);
  if (format.id === 'table-register') {
    const entries = counted((fields.limit + 1) >> 3, 'entry', 'entries');
    return `A table at ${formatAddress(fields.base)} with room for ${entries}.`;
  }
  if (findField(format, 'dpl')) return descriptorMeaning(low, high);
  if (levelOfFormat(format.id)) return pageEntryMeaning(format, low, high);
  const flags = format.fields.filter(({ ranges }) => ranges[0].width === 1);
  if (flags.length < 3) return format.sentence;
  const set = flags.filter(({ id }) => fields[id]).map(({ label }) => label);
  return set.length > 0 ? `Set: ${set.join(', ')}.` : 'No flag is set.';
}
