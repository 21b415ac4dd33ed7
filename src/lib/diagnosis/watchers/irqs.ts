/** Mistakes with the interrupt controllers. */
import { eventsOf } from '../../cpu/trace';
import { MASTER_PORT, SLAVE_PORT } from '../../pc/devices/pic-pair';
import { stubAt } from '../../pc/firmware/rom';
import { FLAG_IF } from '../../x86/eflags';
import { exceptionInfo, exceptionText, FIRST_FREE_VECTOR } from '../../x86/exceptions';
import { hex8 } from '../../x86/hex';
import { LONGEST_HANDLER } from '../../debugger/journal';
import type { StepTrace } from '../../debugger/step-trace';
import { leadOf, lineLead, portLead } from '../leads';
import type { ObservedStep } from '../replay';
import type { Inquiry, Watcher } from '../review';
import { type Explanation, sentences, type Suspicion } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';

const DEVICES: Record<number, string | undefined> = {
  0: 'the timer',
  1: 'the keyboard',
  8: 'the clock',
  14: 'the disk',
};
const END_OF_INTERRUPT = 0x20;
const STEPS_OF_SET_UP = 8;
const CASCADE_LINE = 1 << 2;
/** Some kernels end the interrupt a little after its handler has returned. */
const STEPS_OF_GRACE = 1000;

interface Output {
  step: number;
  port: number;
}

function irqName(irq: number): string {
  return DEVICES[irq] ? `IRQ ${irq} (${DEVICES[irq]})` : `IRQ ${irq}`;
}

function explainVector(
  { tracer, replay, debugInfo }: Inquiry,
  trace: StepTrace,
  irq: number,
  vector: number,
  outputs: Output[],
): Explanation {
  const { pics, cpu } = replay.at(trace.step);
  const setAt = pics.state.baseSetAt[irq >> 3];
  const maskSetAt = pics.state.maskSetAt[irq >> 3];
  const { idtr, controlLoadedAt, mode } = cpu;
  const base = portLead(tracer, 'pic-base', setAt);
  const baseLine = base[0]?.origins[0].source;
  if (mode === 'real') {
    const message = `${irqName(irq)} arrives in real mode on vector ${hex8(vector)}h, as ${quoted(debugInfo, baseLine)} arranged, and the BIOS expects it elsewhere. Set the PICs back to 08h and 70h before enabling interrupts.`;
    return { message, leads: base };
  }
  const enabled = leadOf(
    tracer,
    'interrupt-flag',
    [{ kind: 'flags', mask: FLAG_IF }],
    trace.step,
    baseLine || idtr.loadedAt >= 0 ? 0.2 : 1,
  );
  const entered = controlLoadedAt[0] < 0 ? undefined : replay.moment(controlLoadedAt[0]).source;
  const owner = exceptionInfo(vector)
    ? `belongs to ${exceptionText(vector)}`
    : 'Intel reserves for exceptions';
  const advice = baseLine
    ? `${capitalised(quoted(debugInfo, baseLine))} gave the PIC that vector: send it 20h or above.`
    : 'That is where the BIOS put it. Move it to 20h or above: 11h to port 20h, then the vector, 4 and 1 to port 21h.';
  const message = sentences(
    `${irqName(irq)} arrives on vector ${hex8(vector)}h, which ${owner}.`,
    idtr.loadedAt < 0
      ? `There is no IDT yet, so use CLI before ${lineName(debugInfo, entered)} and keep interrupts off.`
      : advice,
  );
  // A sequence with a word missing or misdirected puts the wrong byte in the vector's place.
  const first = outputs.findIndex(({ step, port }) =>
    setAt < 0 ? [MASTER_PORT, SLAVE_PORT].includes(port & ~1) : step === setAt,
  );
  const near = first < 0 ? [] : outputs.slice(Math.max(first - (setAt < 0 ? 1 : 2), 0), first + 1);
  const together = near.filter(({ step }) => outputs[first].step - step <= STEPS_OF_SET_UP);
  const sequence = together.flatMap(({ step }) => [
    ...portLead(tracer, 'pic-set-up', step, 0.5),
    lineLead('port', replay.moment(step).source, 0.5),
  ]);
  const mask = portLead(tracer, 'pic-mask', maskSetAt, 0.3);
  return {
    message,
    leads: [...base, ...sequence, ...mask, enabled],
    cited: [baseLine ?? entered, trace.source],
  };
}

export function watchIrqVectors(inquiry: Inquiry): Watcher {
  const { machine } = inquiry;
  const outputs: Output[] = [];
  return {
    observe(trace) {
      const [output] = eventsOf(trace.events, 'port');
      if (output?.write && trace.source) outputs.push({ step: trace.step, port: output.port });
      const event = trace.pcEvents.find((candidate) => candidate.kind === 'irq');
      if (event?.action !== 'acknowledge' || event.irq === undefined || event.vector === undefined)
        return;
      const { irq, vector } = event;
      const real =
        eventsOf(trace.events, 'gate')[0]?.type === 'vector' || machine.cpu.mode === 'real';
      const strays =
        real &&
        stubAt(machine.codeAddress ?? 0) === vector &&
        vector !== (irq < 8 ? 8 + irq : 0x68 + irq);
      if (real ? !strays : vector >= FIRST_FREE_VECTOR) return;
      const id = real ? 'irq-not-moved-back' : 'irq-on-exception-vector';
      inquiry.suspect({
        id,
        step: trace.step,
        explain: () => explainVector(inquiry, trace, irq, vector, outputs),
      });
    },
  };
}

/** The steps of the handler that an IRQ entered, up to its return. Empty if it did not return. */
export function handlerOf({ replay }: Inquiry, acknowledged: number): ObservedStep[] {
  const steps: ObservedStep[] = [];
  let depth = 0;
  for (const moment of replay.between(acknowledged + 1, acknowledged + LONGEST_HANDLER)) {
    steps.push(moment);
    const [{ by } = { by: undefined }] = eventsOf(moment.events, 'transfer');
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
  chip: string,
): Explanation | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const handler = handlerOf(inquiry, acknowledged);
  const exit = handler.at(-1);
  const early = exit && at === replay.now && !replay.at(at).end && at - exit.step < STEPS_OF_GRACE;
  if (!exit?.source || exit.step >= at || early) return undefined;
  const outputs = handler.filter(
    ({ events, source }) => source && eventsOf(events, 'port').some(({ write }) => write),
  );
  const leads = outputs.slice(-2).flatMap(({ step }) => portLead(tracer, 'handler-output', step));
  const last = outputs.at(-1) ?? exit;
  const sent = eventsOf(last.events, 'port').find(
    ({ port, value }) =>
      [MASTER_PORT, SLAVE_PORT].includes(port) !== (value === END_OF_INTERRUPT) ||
      (irq < 8 && port === SLAVE_PORT),
  );
  const message = sentences(
    `The handler of ${irqName(irq)} returns at ${quoted(debugInfo, exit.source)} with no end of interrupt, so the PIC holds back this IRQ and all less urgent ones for good.`,
    `Before returning, write 20h to port ${chip}.`,
    sent &&
      `${capitalised(quoted(debugInfo, last.source))} writes ${hex8(sent.value)}h to port ${hex8(sent.port)}h instead.`,
  );
  return { message, source: exit.source, leads, cited: [handler[0].source] };
}

/** Looks at the end of the run, and before the program last set the PICs up afresh, which hides it. */
export function missingEndsOfInterrupt(inquiry: Inquiry): Suspicion[] {
  const { replay } = inquiry;
  const lastSetUp = Math.min(
    ...replay.at(replay.now).pics.state.baseSetAt.filter((step) => step >= 0),
    replay.now,
  );
  const beforeSetUp = lastSetUp === replay.now ? [] : [Math.max(lastSetUp - 32, 0)];
  return [replay.now, ...beforeSetUp].flatMap((at) => {
    const { master, slave, state } = replay.at(at).pics;
    const cascades = !master.single && master.state.inService & CASCADE_LINE;
    const inService =
      (master.state.inService & ~(cascades ? CASCADE_LINE : 0)) | (slave.state.inService << 8);
    const latestOnSlave = state.acknowledgedAt.lastIndexOf(
      Math.max(...state.acknowledgedAt.slice(8)),
    );
    const irq = inService ? Math.log2(inService & -inService) : cascades ? latestOnSlave : -1;
    const step = state.acknowledgedAt[irq] ?? -1;
    const ports = irq < 8 ? '20h' : 'A0h and to port 20h';
    return step < 0
      ? []
      : [
          {
            id: 'missing-eoi',
            step,
            explain: () => explainMissingEnd(inquiry, irq, step, at, ports),
          },
        ];
  });
}
