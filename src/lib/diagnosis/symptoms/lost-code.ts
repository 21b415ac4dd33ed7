/** The evidence for a step that ran something other than the source. */
import type { Span } from '../../assembler/program';
import { eventsOf } from '../../cpu/trace';
import type { StepTrace } from '../../debugger/step-trace';
import { SECTOR_SIZE } from '../../pc/devices/disk';
import { formatAddress } from '../../x86/address';
import { CR0_PE } from '../../x86/control-registers';
import { FLAG_VM } from '../../x86/eflags';
import { hex16 } from '../../x86/hex';
import { codePointer, lineName, lineNumber, sentences } from '../places';
import { lineSeeds, stepSeeds, valueSeed } from '../slice/slice';
import { loadedSpot, memorySpot } from '../slice/spots';
import { stackEvidence } from './failed-check';
import { DISK_VECTOR, diskSeeds } from './loading';
import type { Evidence, Inquiry } from './symptom';

function whatIsThere({ debugInfo }: Inquiry, span: Span | undefined): string {
  if (!span) return 'The program has no code there.';
  if (span.kind === 'code') return `That is inside ${lineName(debugInfo, span)}.`;
  return `That is the data of ${lineName(debugInfo, span)}.`;
}

/** `intended` is the line that has the step's offset, if there is one. */
export function explainLost(
  inquiry: Inquiry,
  trace: StepTrace,
  span: Span | undefined,
  intended: Span | undefined,
): Evidence {
  const { replay, debugInfo, sourceMap, logbook } = inquiry;
  const { step, linear, physical = 0 } = trace;
  const there = whatIsThere(inquiry, span);
  if (step === 0) {
    return {
      happened: sentences(`The program starts at ${codePointer(trace)}.`, there),
      why: 'The processor runs data as if it were code, so a program has to jump over the data at its start.',
      seeds: lineSeeds(span ?? debugInfo.spans.at(0)),
      missing: [{ texts: ['jmp _'], from: 0, to: 0 }],
    };
  }
  const previous = replay.moment(step - 1);
  const { cr0, gdtr } = previous.before.fields;
  const length = previous.instruction?.length ?? 0;
  // A service of the BIOS is known by the INT that called it.
  const call = previous.source ? -1 : previous.before.segments[1].loadedAt;
  const from = inquiry.name(call >= 0 && replay.moment(call).source ? call : step - 1);
  const happened = sentences(
    `After ${from}, the processor goes on at ${codePointer(trace)}.`,
    there,
  );
  if (previous.linear + length === linear && previous.physical === physical - length) {
    const why =
      'The processor does not know where code ends. Only a jump, a return or an exit stops it from running on.';
    const seeds = [...lineSeeds(previous.source), ...stepSeeds(step - 1, 2), ...lineSeeds(span, 2)];
    return { happened, why, seeds };
  }
  const [page] = eventsOf(trace.events, 'access')[0].pages;
  const entries = physical === linear ? [] : (page?.entries ?? []);
  replay.at(step);
  const address = intended && sourceMap.addressOf(intended.offset);
  const isReplaced = call >= 0 && intended && address === physical;
  if (isReplaced && eventsOf(replay.moment(call).events, 'interrupt')[0]?.vector === DISK_VECTOR) {
    const sector = physical - (physical % SECTOR_SIZE);
    return {
      happened: `${from} reads the disk over the code that is running.`,
      why: 'The buffer in ES:BX, with all the sectors that are read to it, has to lie outside the code that reads them.',
      seeds: diskSeeds(inquiry, step, 4),
      missing: [{ texts: ['mov bx, 7E00h'], from: 0, to: call }],
      wanted: [{ actual: sector, wanted: sector + SECTOR_SIZE }],
    };
  }
  const evidence = {
    happened,
    why: 'The selector and the offset of a jump, a return or a gate have to lead to an instruction.',
    seeds: [
      ...stepSeeds(step - 1, intended ? 2 : 0),
      valueSeed([loadedSpot('cs', 'base'), loadedSpot('cs')], step, intended ? 0 : 2),
      ...entries.map((entry) =>
        valueSeed([memorySpot(entry.address, 4)], step, entry.level === 'pte' ? 0 : 1),
      ),
      ...(eventsOf(previous.events, 'gate').some(({ table }) => table === 'idt')
        ? [valueSeed([loadedSpot('idtr', 'base')], step, 2)]
        : []),
    ],
    wanted:
      address === undefined
        ? []
        : [
            { actual: physical - trace.eip, wanted: address - trace.eip, isAddress: true },
            { actual: trace.eip, wanted: trace.eip + address - physical, isAddress: true },
          ],
  };
  if (/^i?ret/.test(previous.instruction?.form.mnemonic ?? '') && call < 0 && !intended) {
    const stack = stackEvidence(inquiry, step - 1);
    const jumps = logbook
      .between(0, step)
      .filter(({ mnemonic }) => mnemonic === 'jmp')
      .slice(-3);
    const entersV86 = eventsOf(previous.events, 'mode').some(({ to }) => to === 'v86');
    return {
      ...evidence,
      why: entersV86
        ? 'Bit 17 of the flags on the stack is set, so IRET enters virtual-8086 mode.'
        : 'A return goes to whatever is on top of the stack. Every push needs a pop of the same size, and every return needs a call.',
      seeds: [
        ...evidence.seeds,
        ...stack.seeds,
        ...jumps.flatMap(({ source }) => lineSeeds(source, 3)),
        ...(entersV86 ? [valueSeed([{ kind: 'flags', mask: FLAG_VM }], step)] : []),
      ],
      missing: stack.missing,
    };
  }
  const isSelector = gdtr.loadedAt >= 0 && trace.cs > 0 && trace.cs < gdtr.limit;
  if (!(cr0 & CR0_PE) && isSelector && trace.cs !== previous.cs) {
    return {
      ...evidence,
      why: `${hex16(trace.cs)} looks like a selector, but the processor is in real mode. Bit 0 of CR0 turns protected mode on.`,
      seeds: [valueSeed([loadedSpot('cr0')], step), ...stepSeeds(step - 1, 2)],
      missing: [{ texts: ['mov cr0, eax', 'or al, 1'], from: step - 4, to: step - 1 }],
    };
  }
  if (!intended || address === undefined || address === physical) return evidence;
  const why = `Line ${lineNumber(debugInfo, intended)} has that offset, but it is at the address ${formatAddress(address)}, and the processor reads ${formatAddress(physical)}. The base of the segment, the pages and ORG have to match where the code was loaded.`;
  return { ...evidence, why };
}

export function explainOverwritten(
  inquiry: Inquiry,
  { step, physical = 0 }: StepTrace,
  span: Span,
): Evidence | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const spot = memorySpot(physical, 1);
  const [write] = tracer.lastWrites(spot, step);
  if (write.step === undefined || write.by === 'edit') return undefined;
  const { source, before } = replay.moment(write.step);
  const writer = source ? write.step : Math.max(before.segments[1].loadedAt, 0);
  return {
    happened: `${inquiry.name(writer)} has written over the code of ${lineName(debugInfo, span)}, which then runs.`,
    why: 'Code is ordinary memory, so a store with a wrong address or count destroys it.',
    seeds: [...stepSeeds(write.step), ...(source ? [] : diskSeeds(inquiry, step, 4))],
  };
}

export function explainSize(inquiry: Inquiry, { step, bits }: StepTrace, span: Span): Evidence {
  return {
    happened: `${lineName(inquiry.debugInfo, span)} was assembled as ${span.bits}-bit code, and runs as ${bits}-bit code.`,
    why: 'The same bytes mean other instructions in 16-bit and in 32-bit code. The assembler follows BITS or USE, and the processor follows the D bit of the descriptor in CS.',
    seeds: [
      valueSeed([loadedSpot('cs', 'db')], step),
      valueSeed([loadedSpot('cs')], step, 1),
      ...lineSeeds(span, 1).map((seed) => ({ ...seed, cause: 'wrong-code-size' })),
      ...stepSeeds(step - 1, 2),
    ],
    missing: [{ texts: [`bits ${bits}`], from: step - 1, to: step }],
    wanted: [{ actual: span.bits, wanted: bits }],
  };
}
