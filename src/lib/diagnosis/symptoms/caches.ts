/** Watches for accesses that do not go where the program's own tables and addresses say. */
import { peekDescriptor, physicalOf } from '../../cpu/inspect';
import { type AccessEvent, eventsOf, type SegmentView } from '../../cpu/trace';
import { KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT } from '../../pc/devices/keyboard';
import { FAST_GATE_PORT } from '../../pc/ports';
import { formatAddress } from '../../x86/address';
import {
  baseOf,
  DESCRIPTOR_SIZE,
  isPresent,
  isWritable,
  kindOf,
  limitOf,
} from '../../x86/descriptor';
import { hex16 } from '../../x86/hex';
import { isConditionalJump } from '../slice/logbook';
import type { ValueOrigin } from '../slice/origins';
import { lineSeeds, stepSeeds } from '../slice/slice';
import { memorySpot } from '../slice/spots';
import { segmentLoads } from './failed-check';
import type { Watcher } from './review';
import type { Inquiry } from './symptom';

const A20 = 0x100000;
const GATE_PORTS = [FAST_GATE_PORT, KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT];
/** Between changing a table and flushing or reloading, a few instructions have to run. */
const STEPS_OF_GRACE = 24;
const STEPS_TO_OPEN_GATE = 1000;

/** The latest write by the program to some table entries. */
function lastChange(
  { tracer }: Inquiry,
  entries: number[],
  size: number,
  step: number,
): ValueOrigin | undefined {
  return entries
    .flatMap((address) => tracer.trace([memorySpot(address, size)], step))
    .filter(({ by, depth }) => depth === 0 && by !== 'processor')
    .sort((a, b) => (b.step ?? -1) - (a.step ?? -1))
    .at(0);
}

/** A program that tests the gate by writing to both aliases opens it afterwards, and is let off. */
export function watchA20(inquiry: Inquiry): Watcher {
  const { replay, machine, logbook } = inquiry;
  let openedAt = -1;
  let wasOpen = machine.image.kind === 'boot' || machine.image.kind === 'rom';
  return {
    observe({ step, events }) {
      if (machine.memory.a20 && !wasOpen) openedAt = step;
      wasOpen = machine.memory.a20;
      const access = eventsOf(events, 'access').find(({ wrapped }) => wrapped);
      // No program keeps its real-mode vectors above 1 MB: IDTR is wrong, and not the gate.
      if (!access || (access.purpose === 'idt' && access.mode === 'real')) return;
      inquiry.suspect('a20-aliasing', step, () => {
        const { end, memory } = replay.at(replay.now);
        const mayYetOpen = !end && replay.now - step < STEPS_TO_OPEN_GATE;
        const isTest =
          access.mode === 'real' &&
          (openedAt > step || memory.a20 || mayYetOpen || inquiry.crashStep !== undefined);
        if (isTest) return undefined;
        const physical = access.physical ?? 0;
        // A test of the gate may have jumped over the lines that open it.
        const skips = logbook.between(0, step).flatMap((jump) => {
          const { linear, instruction } = jump;
          const next = linear + (instruction?.length ?? 0);
          const skipped =
            isConditionalJump(jump) && !logbook.firstRun(next)
              ? memory.bytes.subarray(next, next + (instruction?.operands[0].value ?? 0))
              : [];
          return skipped.some((byte) => GATE_PORTS.includes(byte)) ? stepSeeds(jump.step) : [];
        });
        const writes = logbook
          .between(0, step)
          .filter(({ port }) => GATE_PORTS.includes(port ?? 0));
        return {
          happened: `${inquiry.name(step)} uses the address ${formatAddress(physical + A20)}, and reaches ${formatAddress(physical)}.`,
          why: 'The A20 gate is closed, so bit 20 of every address is 0. Bit 1 of port 92h opens it.',
          seeds: [
            ...writes.flatMap((write) => stepSeeds(write.step, 1)),
            ...skips,
            ...stepSeeds(step, 2),
          ],
          missing: [
            {
              texts: ['out 92h, al', 'or al, 2', 'in al, 92h\nor al, 2\nout 92h, al'],
              from: 0,
              to: writes.at(-1)?.step ?? step,
            },
          ],
        };
      });
    },
  };
}

export function watchTlb(inquiry: Inquiry): Watcher {
  const flushAfter = (first: number, end: number): number =>
    [...inquiry.replay.between(first, Math.min(end, first + STEPS_OF_GRACE))].find(
      ({ events }) => eventsOf(events, 'tlb-flush').length > 0,
    )?.step ?? -1;
  return {
    observe({ step, events }) {
      for (const { pages, purpose } of eventsOf(events, 'access')) {
        const page = pages.find(({ stale }) => stale);
        if (!page) continue;
        inquiry.suspect('stale-tlb', step, () => {
          if (purpose !== 'data' && flushAfter(step, Infinity) >= 0) return undefined;
          const change = lastChange(
            inquiry,
            page.entries.map(({ address }) => address),
            4,
            step,
          );
          if (change?.step === undefined || change.by === 'edit') return undefined;
          const texts = [
            'invlpg [_]',
            'mov cr3, eax',
            'push eax\nmov eax, cr3\nmov cr3, eax\npop eax',
          ];
          return {
            happened: `${inquiry.name(step)} reaches ${formatAddress(page.linear)} through an old translation in the TLB. Before that, ${inquiry.name(change.step)} changed the page tables.`,
            why: 'The TLB does not notice a change to an entry. INVLPG on the address, or a load of CR3, removes the old translation.',
            seeds: [...stepSeeds(flushAfter(change.step, step)), ...stepSeeds(change.step, 1)],
            missing: [{ texts, from: change.step, to: Math.min(step, change.step + 3) }],
            wanted: [{ actual: page.linear, wanted: page.linear }],
          };
        });
      }
    },
  };
}

/** Whether the descriptor that is now in the table would treat an access differently. */
function differs(access: AccessEvent, cache: SegmentView, low: number, high: number): boolean {
  const last = (access.offset ?? 0) + access.size - 1;
  return (
    baseOf(low, high) !== cache.base ||
    last > limitOf(low, high) !== last > cache.limit ||
    (access.write && isWritable(kindOf(high)) !== isWritable(cache.kind)) ||
    !isPresent(high)
  );
}

export function watchDescriptorCaches(inquiry: Inquiry): Watcher {
  const { replay, machine } = inquiry;
  /** By register: the linear address of the descriptor, and the step that loaded it. */
  const loads = new Map<string, { descriptor: number | null; step: number }>();
  return {
    observe({ step, events }) {
      const { cpu } = machine;
      for (const { after, descriptor } of eventsOf(events, 'segment-load'))
        loads.set(after.register, { descriptor, step });
      for (const access of eventsOf(events, 'access')) {
        const cache = access.segment;
        if (!cache?.usable || access.mode !== 'protected' || access.purpose === 'fetch') continue;
        const { register, selector } = cache;
        const load = loads.get(register);
        if (!load || load.step === step || load.step !== cpu[register].loadedAt) continue;
        const entry = peekDescriptor(cpu, selector);
        if (
          !entry ||
          entry.linear !== load.descriptor ||
          !differs(access, cache, entry.low, entry.high)
        )
          continue;
        // Writing a descriptor through its own segment takes several stores.
        if (Math.abs((access.linear ?? -DESCRIPTOR_SIZE) - entry.linear) < DESCRIPTOR_SIZE)
          continue;
        const physical = physicalOf(cpu, entry.linear) ?? 0;
        inquiry.suspect('stale-descriptor', step, () => {
          const reloads = [...replay.between(step, step + STEPS_OF_GRACE)].some((moment) =>
            eventsOf(moment.events, 'segment-load').some(
              ({ after }) => after.register === register && after.selector === selector,
            ),
          );
          const change = lastChange(inquiry, [physical], DESCRIPTOR_SIZE, step);
          if (reloads || change?.step === undefined || change.by === 'edit') return undefined;
          const name = register.toUpperCase();
          return {
            happened: `${inquiry.name(step)} uses an old copy of descriptor ${hex16(selector)} in ${name}. After ${name} was loaded, ${inquiry.name(change.step)} changed that descriptor.`,
            why: 'A segment register keeps its copy of a descriptor until it is loaded again.',
            seeds: [...stepSeeds(change.step), ...lineSeeds(replay.moment(load.step).source, 2)],
            missing: [
              {
                texts: [`push ${register}\npop ${register}`, ...segmentLoads(register)],
                from: change.step,
                to: step,
              },
            ],
          };
        });
      }
    },
  };
}

/** A TSS whose limit is too large has an I/O bitmap, in whatever memory follows it. */
export function watchIoBitmap(inquiry: Inquiry): Watcher {
  const { tracer, machine } = inquiry;
  return {
    observe({ step, events }) {
      const read = eventsOf(events, 'bitmap').find(({ bitmap, clear }) => bitmap === 'io' && clear);
      const physical = read && physicalOf(machine.cpu, read.linear);
      if (!read || !physical) return;
      inquiry.suspect('unfilled-bitmap', step, () => {
        if (tracer.lastWrites(memorySpot(physical, 1), step)[0].by !== 'nobody') return undefined;
        return {
          happened: `${inquiry.name(step)} may use port ${hex16(read.first)}h only because the I/O bitmap has a 0 at ${formatAddress(read.linear)}. The program has never written there.`,
          why: `The TSS has the limit ${hex16(read.tss.limit)}h, so the processor takes the memory after it for an I/O bitmap.`,
          seeds: [
            {
              spots: [{ kind: 'loaded', register: 'tr', field: 'limit' }],
              before: step,
              distance: 0,
            },
          ],
          wanted: [{ actual: read.tss.limit, wanted: read.start - 1 }],
        };
      });
    },
  };
}
