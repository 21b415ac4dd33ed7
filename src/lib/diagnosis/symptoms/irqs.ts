/** Watches for mistakes with the interrupt controllers. */
import { eventsOf } from '../../cpu/trace';
import { LONGEST_HANDLER } from '../../debugger/journal';
import { MASTER_PORT, SLAVE_PORT } from '../../pc/devices/pic-pair';
import { stubAt } from '../../pc/firmware/rom';
import { FIRST_FREE_VECTOR } from '../../x86/exceptions';
import { hex8 } from '../../x86/hex';
import type { ObservedStep } from '../slice/replay';
import { lineSeeds, type Seed, stepSeeds, valueSeed } from '../slice/slice';
import { interruptFlag } from './failed-check';
import type { Watcher } from './review';
import type { Evidence, Inquiry } from './symptom';

const CASCADE_LINE = 1 << 2;
/** Some kernels end the interrupt a little after its handler has returned. */
const STEPS_OF_GRACE = 1000;
const STEPS_OF_SET_UP = 32;

/** The instructions before a step that wrote to some ports, each once. */
export function portSeeds(
  { logbook }: Inquiry,
  ports: number[],
  before: number,
  distance: number,
): Seed[] {
  const writes = logbook
    .between(0, before)
    .filter(({ port, source }) => source && ports.includes(port ?? -1));
  const distinct = new Map(writes.map(({ linear, port, step }) => [`${linear} ${port}`, step]));
  return [...distinct.values()].flatMap((step) => stepSeeds(step, distance));
}

export const PIC_PORTS = [MASTER_PORT, MASTER_PORT + 1, SLAVE_PORT, SLAVE_PORT + 1];

function explainVector(
  inquiry: Inquiry,
  step: number,
  irq: number,
  vector: number,
): Evidence | undefined {
  // A program may serve IRQs on the vectors of exceptions, if it can tell the two apart.
  const { acknowledgedAt } = inquiry.replay.at(inquiry.replay.now).pics.state;
  if (vector < FIRST_FREE_VECTOR && acknowledgedAt[irq] > step && inquiry.crashStep === undefined)
    return undefined;
  const { pics, cpu } = inquiry.replay.at(step);
  const { idtr, mode, controlLoadedAt } = cpu;
  const setAt = pics.state.baseSetAt[irq >> 3];
  const seeds = [...stepSeeds(setAt), ...portSeeds(inquiry, PIC_PORTS, step, 2)];
  const missing = [{ texts: ['cli'], from: 0, to: step }];
  if (mode === 'real') {
    const happened = `IRQ ${irq} arrives in real mode on vector ${hex8(vector)}h.`;
    return {
      happened,
      why: 'The BIOS expects the IRQs on vectors 08h and 70h. The PICs have to be set back before interrupts are turned on.',
      seeds,
    };
  }
  const happened = `IRQ ${irq} arrives in protected mode on vector ${hex8(vector)}h.`;
  if (idtr.loadedAt < 0) {
    const why =
      'There is no IDT yet, so interrupts have to stay off from before the switch to protected mode.';
    const [switched] = controlLoadedAt;
    return {
      happened,
      why,
      seeds: [valueSeed([interruptFlag], step), ...stepSeeds(switched, 2)],
      missing: [{ texts: ['cli'], from: 0, to: switched }],
    };
  }
  return {
    happened,
    why: 'The vectors below 20h belong to exceptions. The BIOS puts the IRQs there, so a program has to move them or mask them.',
    seeds: [...seeds, valueSeed([interruptFlag], step, 2)],
    missing,
    wanted: [{ actual: vector & ~7, wanted: FIRST_FREE_VECTOR + (irq & 8) }],
  };
}

export function watchIrqVectors(inquiry: Inquiry): Watcher {
  const { machine } = inquiry;
  return {
    observe({ step, events, pcEvents }) {
      const event = pcEvents.find((candidate) => candidate.kind === 'irq');
      if (event?.action !== 'acknowledge' || event.irq === undefined || event.vector === undefined)
        return;
      const { irq, vector } = event;
      const real = eventsOf(events, 'gate')[0]?.type === 'vector' || machine.cpu.mode === 'real';
      const strays =
        stubAt(machine.codeAddress ?? 0) === vector && vector !== (irq < 8 ? 8 + irq : 0x68 + irq);
      if (real ? !strays : vector >= FIRST_FREE_VECTOR) return;
      inquiry.suspect(real ? 'irq-not-moved-back' : 'irq-on-exception-vector', step, () =>
        explainVector(inquiry, step, irq, vector),
      );
    },
  };
}

/** The steps of the handler that an IRQ entered, up to its return. Empty if it did not return. */
export function handlerOf({ replay }: Inquiry, acknowledged: number): ObservedStep[] {
  const steps: ObservedStep[] = [];
  let depth = 0;
  for (const moment of replay.between(acknowledged + 1, acknowledged + LONGEST_HANDLER)) {
    steps.push(moment);
    const by = eventsOf(moment.events, 'transfer').at(0)?.by;
    const switches = eventsOf(moment.events, 'task').length > 0;
    if (by === 'interrupt') depth++;
    else if ((by === 'iret' || switches) && depth-- === 0) return steps;
  }
  return [];
}

function explainMissingEnd(
  inquiry: Inquiry,
  irq: number,
  acknowledged: number,
  at: number,
): Evidence | undefined {
  const { replay } = inquiry;
  const handler = handlerOf(inquiry, acknowledged);
  const exit = handler.at(-1);
  const early = exit && at === replay.now && !replay.at(at).end && at - exit.step < STEPS_OF_GRACE;
  if (!exit?.source || exit.step >= at || early) return undefined;
  const outputs = handler.filter(
    ({ events, source }) => source && eventsOf(events, 'port').some(({ write }) => write),
  );
  const sendsCommand = outputs.some(({ events }) =>
    eventsOf(events, 'port').some(({ port }) => PIC_PORTS.includes(port)),
  );
  const texts = [
    'out 20h, al',
    'out 0A0h, al',
    'mov al, 20h',
    'push ax\nmov al, 20h\nout 20h, al\npop ax',
  ];
  return {
    happened: `The handler of IRQ ${irq} returns at ${inquiry.name(exit.step)}, and the IRQ is still in service.`,
    why:
      irq < 8
        ? 'The PIC holds back this IRQ and all less urgent ones until it gets an end of interrupt: 20h to port 20h.'
        : 'The PICs hold back this IRQ and all less urgent ones until both get an end of interrupt: 20h to ports A0h and 20h.',
    seeds: [
      ...outputs.slice(-2).flatMap(({ step }) => stepSeeds(step)),
      ...lineSeeds(exit.source, 1),
    ],
    missing: [{ texts, from: acknowledged, to: exit.step }],
    belongsAt: sendsCommand ? undefined : exit.source,
  };
}

/** Looks at the end of the run, and before the program last set the PICs up afresh, which hides it. */
export function checkEndsOfInterrupt(inquiry: Inquiry): void {
  const { replay } = inquiry;
  const setUps = replay.at(replay.now).pics.state.baseSetAt.filter((step) => step >= 0);
  const beforeSetUp = setUps.length > 0 ? [Math.max(Math.min(...setUps) - STEPS_OF_SET_UP, 0)] : [];
  for (const at of [replay.now, ...beforeSetUp]) {
    const { master, slave, state } = replay.at(at).pics;
    const cascades = !master.single && master.state.inService & CASCADE_LINE;
    const inService =
      (master.state.inService & ~(cascades ? CASCADE_LINE : 0)) | (slave.state.inService << 8);
    const latestOnSlave = state.acknowledgedAt.lastIndexOf(
      Math.max(...state.acknowledgedAt.slice(8)),
    );
    const irq = inService ? Math.log2(inService & -inService) : cascades ? latestOnSlave : -1;
    const step = state.acknowledgedAt[irq] ?? -1;
    if (step >= 0)
      inquiry.suspect('missing-eoi', step, () => explainMissingEnd(inquiry, irq, step, at));
  }
}
