/** Parts of a boot image that the program uses and has not loaded. */
import { type Span, spanAt } from '../../assembler/program';
import { EAX, EBX, ECX, EDX } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import { SECTOR_SIZE } from '../../pc/devices/disk';
import { BOOT_ADDRESS } from '../../pc/loaders';
import { formatAddress } from '../../x86/address';
import type { StepTrace } from '../../debugger/step-trace';
import type { LeadSubject } from '../lead-subjects';
import { type Lead, leadOf } from '../leads';
import type { Inquiry, Watcher } from '../review';
import { loadedSpot, memorySpot, registerSpot, type Spot } from '../spots';
import { type Explanation, sentences } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';

const DISK_VECTOR = 0x13;
const PACKET_FUNCTION = 0x42;

/** The last call of INT 13h that asked for a read, as far as first runs show. */
function lastDiskRead({ replay, machine }: Inquiry, before: number): number | undefined {
  const { firstRuns } = replay.history.journal;
  const { memory } = replay.at(before);
  const calls = firstRuns.filter(
    ({ step, physical }) => step < before && memory.read(physical, 2) === 0xcd + (DISK_VECTOR << 8),
  );
  return (
    calls
      .map(({ step }) => step)
      .findLast((step) => {
        replay.at(step);
        return [0x02, PACKET_FUNCTION].includes((machine.cpu.eax >> 8) & 0xff);
      }) ?? calls.at(-1)?.step
  );
}

/** The values that told INT 13h what to read. The count is the likeliest if the rest was right. */
function diskLeads(
  { tracer, replay }: Inquiry,
  step: number,
  countIsShort: boolean,
  wasRead: boolean,
): Lead[] {
  const { cpu } = replay.at(step);
  const lead = (what: LeadSubject, spot: Spot, weight: number): Lead =>
    leadOf(tracer, what, [spot], step, weight);
  const rest = countIsShort ? 0.4 : 1;
  if (((cpu.eax >> 8) & 0xff) === PACKET_FUNCTION) {
    const packet = cpu.ds.base + (cpu.esi & 0xffff);
    return [
      lead('sector-count', memorySpot(packet + 2, 2), 0.9),
      lead('packet', memorySpot(packet + 4, 8), rest),
    ];
  }
  return [
    lead('sector-count', registerSpot(EAX, 0b11), 0.9),
    lead('first-sector', registerSpot(ECX, 0b11), rest),
    lead('buffer', registerSpot(EBX, 0b11), wasRead ? 1.1 : rest),
    lead('head-and-drive', registerSpot(EDX, 0b11), rest * 0.8),
    lead('buffer-segment', loadedSpot('es'), rest * 0.8),
  ];
}

/** `use` says how the program came upon the missing bytes of `span`. */
export function explainNotLoaded(
  inquiry: Inquiry,
  trace: StepTrace,
  span: Span,
  use: string,
  user: StepTrace['source'],
): Explanation {
  const { replay, debugInfo, sourceMap } = inquiry;
  const sector = Math.floor(span.offset / SECTOR_SIZE) + 1;
  const sectors = Math.ceil(inquiry.image.bytes.length / SECTOR_SIZE);
  const call = lastDiskRead(inquiry, trace.step);
  const callLine = call === undefined ? undefined : replay.moment(call).source;
  const { loads } = replay.at(trace.step).state;
  const [elsewhere] = sourceMap.addressesOf(span.offset);
  const inOrder = loads.every(({ physical, offset }) => physical - offset === BOOT_ADDRESS);
  const read = loads.reduce((total, { length }) => total + length, 0) / SECTOR_SIZE - 1;
  const countIsShort = elsewhere === undefined && inOrder && read >= 1;
  const state =
    elsewhere === undefined
      ? 'was never read from the disk'
      : `was read to ${formatAddress(elsewhere)} instead`;
  const advice = countIsShort
    ? `reads only ${read} of the ${sectors - 1} sectors after the first: raise the count.`
    : 'reads the disk: check its count in AL, its sector in CX and DH, and its buffer in ES:BX.';
  const message = sentences(
    `${use} ${capitalised(lineName(debugInfo, span))} lies in sector ${sector} of the image, which ${state}.`,
    callLine
      ? `${capitalised(quoted(debugInfo, callLine))} ${advice}`
      : 'The BIOS loads only the first sector: read the rest with INT 13h.',
  );
  const leads =
    call === undefined ? [] : diskLeads(inquiry, call, countIsShort, elsewhere !== undefined);
  // A read that was prepared, and then not asked for or asked of another service.
  const notes = callLine
    ? []
    : inquiry.tracer.logbook.between(0, trace.step).filter(({ source }) => source);
  const prepared = notes.findLastIndex(({ mnemonic, instruction }) => {
    const [register, value] = instruction?.operands ?? [];
    return (
      mnemonic === 'mov' &&
      register?.kind === 'register' &&
      register.value === EBX &&
      register.size === 2 &&
      value?.value === BOOT_ADDRESS + SECTOR_SIZE
    );
  });
  const service = notes.slice(prepared).find(({ mnemonic }) => mnemonic === 'int');
  const unsent =
    prepared < 0 ? [] : [notes[prepared].source, service?.source].filter((line) => !!line);
  const target = { file: span.file, line: span.line };
  return {
    message,
    leads,
    source: callLine ? undefined : unsent.at(-1),
    cited: countIsShort || !callLine ? [callLine, ...unsent, user, target] : [callLine],
  };
}

/** For a return from INT 13h to a line that the read itself has replaced. */
export function explainReadOver(
  inquiry: Inquiry,
  trace: StepTrace,
  intended: Span | undefined,
): Explanation | undefined {
  const { replay, debugInfo, sourceMap } = inquiry;
  const call = replay.moment(trace.step - 1).before.segments[1].loadedAt;
  const { source, events } = replay.moment(call);
  if (!intended || eventsOf(events, 'interrupt')[0]?.vector !== DISK_VECTOR) return undefined;
  replay.at(trace.step);
  const loaded = sourceMap.loadedOffsetAt(trace.physical ?? -1);
  if (loaded === undefined || loaded === intended.offset) return undefined;
  return {
    message: `${capitalised(quoted(debugInfo, source))} reads the disk over the code that is running. Give it a buffer in ES:BX beyond that code, such as 0000:7E00.`,
    leads: diskLeads(inquiry, call, false, true),
    cited: [source],
  };
}

export function watchUnloadedData(inquiry: Inquiry): Watcher {
  const { image, debugInfo, sourceMap, tracer } = inquiry;
  return {
    observe(trace) {
      if (image.kind !== 'boot') return;
      for (const { write, purpose, physical, bytes } of eventsOf(trace.events, 'access')) {
        if (write || purpose === 'fetch' || physical === null || bytes.some((byte) => byte !== 0))
          continue;
        const offset = physical - BOOT_ADDRESS;
        const span = spanAt(debugInfo, offset);
        const isMissing =
          span?.kind === 'data' && bytes.some((_, byte) => debugInfo.bytes[offset + byte]);
        const meantHere =
          isMissing &&
          (span.address - span.offset === BOOT_ADDRESS || span.address === span.offset);
        if (!meantHere || sourceMap.loadedOffsetAt(physical) === offset) continue;
        const explain = (): Explanation | undefined => {
          if (
            tracer.search.memory(physical, trace.step) >= 0 &&
            sourceMap.loadedOffsetAt(physical) === undefined
          )
            return undefined;
          const use = `${capitalised(quoted(debugInfo, trace.source))} needs the data at ${formatAddress(physical)}, and finds zeros.`;
          return explainNotLoaded(inquiry, trace, span, use, trace.source);
        };
        inquiry.suspect({
          id: 'never-loaded',
          step: trace.step,
          derails: inquiry.crashStep === trace.step,
          explain,
        });
      }
    },
  };
}
