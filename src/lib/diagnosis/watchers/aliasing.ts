/** Accesses that do not go where the program's own tables and addresses say. */
import { peekDescriptor, physicalOf } from '../../cpu/inspect';
import { type AccessEvent, eventsOf, type SegmentView } from '../../cpu/trace';
import { KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT } from '../../pc/devices/keyboard';
import { FAST_GATE_PORT } from '../../pc/ports';
import {
  baseOf,
  DESCRIPTOR_P,
  DESCRIPTOR_SIZE,
  isWritable,
  kindOf,
  limitOf,
} from '../../x86/descriptor';
import { formatAddress } from '../../x86/address';
import { hex16, hex32 } from '../../x86/hex';
import type { StepTrace } from '../../debugger/step-trace';
import { leadOf, portLead } from '../leads';
import type { Inquiry, Watcher } from '../review';
import { memorySpot } from '../spots';
import { type Explanation, sentences } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';

const A20 = 0x100000;
const GATE_PORTS = [FAST_GATE_PORT, KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT];
/** Between changing a table and flushing or reloading, a few instructions have to run. */
const STEPS_OF_GRACE = 24;
const STEPS_TO_OPEN_GATE = 1000;

/** A program that tests the gate by writing to both aliases opens it afterwards, and is let off. */
export function watchA20(inquiry: Inquiry): Watcher {
  const { tracer, replay, debugInfo, machine } = inquiry;
  let lastGateWrite = -1;
  let openedAt = -1;
  let wasOpen = machine.image.kind === 'boot' || machine.image.kind === 'rom';

  function explain(
    trace: StepTrace,
    access: AccessEvent,
    gateWrite: number,
  ): Explanation | undefined {
    const mayYetOpen = !replay.at(replay.now).end && replay.now - trace.step < STEPS_TO_OPEN_GATE;
    if ((openedAt > trace.step || mayYetOpen) && access.mode === 'real') return undefined;
    const physical = access.physical ?? 0;
    const leads = portLead(tracer, 'a20-value', gateWrite);
    const gateLine = leads[0]?.origins[0].source;
    const message = sentences(
      `${capitalised(quoted(debugInfo, trace.source))} uses address ${formatAddress(physical + A20)}, but the A20 gate is closed, so it reaches ${formatAddress(physical)}.`,
      gateLine && `${capitalised(quoted(debugInfo, gateLine))} left the gate closed.`,
      'Open it first: set bit 1 of port 92h.',
    );
    const [, value] = leads[0]?.origins ?? [];
    return { message, leads, source: value?.source ?? gateLine, cited: [gateLine, trace.source] };
  }

  return {
    observe(trace) {
      const ports = eventsOf(trace.events, 'port');
      if (ports.some(({ write, port }) => write && GATE_PORTS.includes(port)))
        lastGateWrite = trace.step;
      if (machine.memory.a20 && !wasOpen) openedAt = trace.step;
      wasOpen = machine.memory.a20;
      const access = eventsOf(trace.events, 'access').find(({ wrapped }) => wrapped);
      const gateWrite = lastGateWrite;
      // No program keeps its real-mode vectors above 1 MB: IDTR is wrong, and not the gate.
      if (!access || (access.purpose === 'idt' && access.mode === 'real')) return;
      inquiry.suspect({
        id: 'a20-aliasing',
        step: trace.step,
        explain: () => explain(trace, access, gateWrite),
      });
    },
  };
}

export function watchTlb(inquiry: Inquiry): Watcher {
  const { tracer, replay, debugInfo } = inquiry;

  function explain(trace: StepTrace, access: AccessEvent): Explanation | undefined {
    const soon = [...replay.between(trace.step, trace.step + STEPS_OF_GRACE)];
    const flushes = soon.some(({ events }) => eventsOf(events, 'tlb-flush').length > 0);
    const page = access.pages.find(({ stale }) => stale);
    if (!page || (flushes && access.purpose !== 'data')) return undefined;
    const changes = page.entries.flatMap(({ address }) =>
      tracer.trace([memorySpot(address, 4)], trace.step),
    );
    const [change] = changes
      .filter(({ by, depth }) => depth === 0 && by !== 'processor')
      .sort((a, b) => (b.step ?? -1) - (a.step ?? -1));
    if (change?.by === 'edit') return undefined;
    const flush = [
      ...replay.between(
        change?.step ?? trace.step,
        Math.min(trace.step, (change?.step ?? 0) + STEPS_OF_GRACE),
      ),
    ].find(({ events }) => eventsOf(events, 'tlb-flush').length > 0);
    const message = sentences(
      `${capitalised(quoted(debugInfo, trace.source))} reaches ${formatAddress(page.linear)} through an old translation in the TLB, although ${lineName(debugInfo, change?.source)} has changed the page tables.`,
      flush && `${capitalised(quoted(debugInfo, flush.source))} did not flush that page.`,
      'After changing an entry, use INVLPG on the address or load CR3 again.',
    );
    return {
      message,
      source: flush?.source ?? change?.source,
      cited: [change?.source, trace.source],
    };
  }

  return {
    observe(trace) {
      const access = eventsOf(trace.events, 'access').find(({ pages }) =>
        pages.some(({ stale }) => stale),
      );
      if (access)
        inquiry.suspect({
          id: 'stale-tlb',
          step: trace.step,
          explain: () => explain(trace, access),
        });
    },
  };
}

/** How the descriptor that is now in the table would treat an access differently, if it would. */
function differenceFor(
  access: AccessEvent,
  cache: SegmentView,
  low: number,
  high: number,
): string | undefined {
  const last = (access.offset ?? 0) + access.size - 1;
  if (baseOf(low, high) !== cache.base)
    return `base ${formatAddress(cache.base)}, not ${formatAddress(baseOf(low, high))}`;
  if (last > limitOf(low, high) !== last > cache.limit) {
    return `limit ${hex32(cache.limit)}, not ${hex32(limitOf(low, high))}`;
  }
  if (access.write && isWritable(kindOf(high)) !== isWritable(cache.kind)) return 'type';
  return high & DESCRIPTOR_P ? undefined : 'present bit';
}

export function watchDescriptorCaches(inquiry: Inquiry): Watcher {
  const { tracer, replay, debugInfo, machine } = inquiry;
  /** By register: the linear address of the descriptor, and the step that loaded it. */
  const loads = new Map<string, { descriptor: number | null; step: number }>();

  function explain(
    trace: StepTrace,
    cache: SegmentView,
    physical: number,
    difference: string,
  ): Explanation | undefined {
    const reloads = [...replay.between(trace.step, trace.step + STEPS_OF_GRACE)].some(
      ({ events }) =>
        eventsOf(events, 'segment-load').some(
          ({ after }) => after.register === cache.register && after.selector === cache.selector,
        ),
    );
    const lead = leadOf(tracer, 'descriptor', [memorySpot(physical, DESCRIPTOR_SIZE)], trace.step);
    const change = lead.origins.find(({ by }) => by !== 'processor');
    if (reloads || change?.by === 'edit') return undefined;
    const name = cache.register.toUpperCase();
    const loadedAt = replay.at(trace.step).cpu[cache.register].loadedAt;
    const load = replay.moment(loadedAt).source;
    const message = sentences(
      `${capitalised(quoted(debugInfo, trace.source))} uses ${name} with its old ${difference}.`,
      `${capitalised(lineName(debugInfo, change?.source))} changed descriptor ${hex16(cache.selector)} after ${lineName(debugInfo, load)} had copied it into the hidden part of ${name}.`,
      `Load ${name} again after the change.`,
    );
    return { message, source: change?.source, cited: [trace.source, load] };
  }

  return {
    observe(trace) {
      const { cpu } = machine;
      for (const { after, descriptor } of eventsOf(trace.events, 'segment-load')) {
        loads.set(after.register, { descriptor, step: trace.step });
      }
      for (const access of eventsOf(trace.events, 'access')) {
        const cache = access.segment;
        if (!cache?.usable || access.mode !== 'protected' || access.purpose === 'fetch') continue;
        const load = loads.get(cache.register);
        if (!load || load.step === trace.step || load.step !== cpu[cache.register].loadedAt)
          continue;
        const entry = peekDescriptor(cpu, cache.selector);
        // Writing a descriptor through its own segment takes several stores.
        if (
          !entry ||
          entry.linear !== load.descriptor ||
          Math.abs((access.linear ?? -8) - entry.linear) < 8
        )
          continue;
        const difference = differenceFor(access, cache, entry.low, entry.high);
        const physical = difference && physicalOf(cpu, entry.linear);
        if (!difference || typeof physical !== 'number') continue;
        inquiry.suspect({
          id: 'stale-descriptor',
          step: trace.step,
          explain: () => explain(trace, cache, physical, difference),
        });
      }
    },
  };
}
