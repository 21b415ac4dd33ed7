/** Runs that end or hang with no fault to show for it. */
import { peekBytes, peekEntry } from '../../cpu/inspect';
import { ECX } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import { NEVER, STEPS_PER_SECOND } from '../../pc/clock';
import { KEYBOARD_IRQ, RTC_IRQ, TIMER_IRQ } from '../../pc/devices/pic-pair';
import { PIT_PORT } from '../../pc/devices/pit';
import type { FirstRun } from '../../debugger/journal';
import { decode } from '../../x86/decoder';
import { DESCRIPTOR_P } from '../../x86/descriptor';
import { FLAG_ALWAYS_SET, FLAG_IF, FLAG_IOPL } from '../../x86/eflags';
import { endlessReentry } from '../causes/control';
import { dataInputs, operandAccesses, stores } from '../flow';
import { isConditionalJump, type Lead, leadOf, leadThrough, noteLead, portLead } from '../leads';
import type { Tracer } from '../origins';
import type { ObservedStep } from '../replay';
import type { Inquiry, Watcher } from '../review';
import { physicalBytesOf, registerSpot } from '../spots';
import { type Explanation, pointAtSuspect, sentences, type Suspicion } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';
import { handlerOf } from './irqs';

const OUT = 0xe6;
const LOOP = 0xe2;
const LONGEST_LOOP = 40;
/** The end of the run may fall inside a handler, so look a little earlier too. */
const PLACES_TO_LOOK = [0, 3000];
const LEAST_STEPS_WAITED = 1000;
/** A handler may count many ticks before it sets what the program waits for. */
const PATIENCE = 4 * STEPS_PER_SECOND;
const STEPS_OF_A_HANG = 100_000;
const INSTRUCTIONS_AFTER_HLT = 3;

/** One round of a loop that leaves registers and memory as it found them, and ends at `end`. */
function idleRound({ replay }: Inquiry, end: number): ObservedStep[] | undefined {
  const steps = [...replay.between(end - LONGEST_LOOP, end)];
  const last = steps.at(-1);
  const state = ({ linear, before }: ObservedStep): string =>
    `${linear} ${before.registers} ${before.fields.eflags}`;
  const start = last
    ? steps.slice(0, -1).findLastIndex((moment) => state(moment) === state(last))
    : -1;
  const round = steps.slice(start, -1);
  const acts = (moment: ObservedStep): boolean =>
    stores(moment) ||
    moment.events.some(({ kind }) => kind === 'port' || kind === 'interrupt') ||
    moment.instruction?.form.mnemonic === 'rdtsc';
  return start >= 0 && round.some(isConditionalJump) && !round.some(acts) ? round : undefined;
}

/** Flags with IF were pushed for an IRET, and something else follows the pushes. */
function unusedFrameLeads({ logbook, replay }: Tracer, before: number): Lead[] {
  const notes = logbook.between(0, before);
  const flags = notes.findLastIndex(({ mnemonic, instruction }) => {
    const [{ kind, value } = { kind: 'none', value: 0 }] = instruction?.operands ?? [];
    return (
      mnemonic === 'push' &&
      kind === 'immediate' &&
      (value & ~FLAG_IOPL) === (FLAG_IF | FLAG_ALWAYS_SET)
    );
  });
  const [, selector, offset, next] = flags < 0 ? [] : notes.slice(flags);
  const isFrame = [selector, offset].every((note) => note?.mnemonic === 'push');
  if (!isFrame || !next || /^(iret|push)/.test(next.mnemonic)) return [];
  const says = `The pushes up to ${lineName(replay.session.debugInfo, offset.source)} make a frame that would turn them on, but no IRET follows.`;
  return [{ ...noteLead('frame', next, 1.3), says }, noteLead('frame', offset, 1.2)];
}

/** Why no interrupt can come at a step, with the leads to that. Undefined if one can. */
function whyNoInterrupt(
  { tracer, replay }: Inquiry,
  step: number,
): { reason: string; leads: Lead[] } | undefined {
  const { cpu, pics, pit, cmos, firmware } = replay.at(step);
  if (!(cpu.systemFlags & FLAG_IF)) {
    const leads = [leadOf(tracer, 'interrupt-flag', [{ kind: 'flags', mask: FLAG_IF }], step)];
    leads.push(...unusedFrameLeads(tracer, step));
    return {
      reason: 'interrupts are off (IF = 0). Use STI, or set bit 9 in the flags that IRET loads',
      leads,
    };
  }
  const keyboardVector = pics.vectorOf(KEYBOARD_IRQ);
  const hasKeyboardHandler =
    cpu.mode === 'real'
      ? !firmware.handles(keyboardVector)
      : (peekEntry(cpu, 'idt', keyboardVector)?.high ?? 0) & DESCRIPTOR_P;
  const ticks = pics.wouldPass(TIMER_IRQ) && pit.nextEvent !== NEVER;
  if (
    ticks ||
    (pics.wouldPass(RTC_IRQ) && cmos.nextEvent !== NEVER) ||
    (hasKeyboardHandler && pics.wouldPass(KEYBOARD_IRQ))
  )
    return undefined;
  if (pics.wouldPass(TIMER_IRQ)) {
    const writesTimer = ({ step: at, physical }: FirstRun): boolean =>
      at < step &&
      cpu.memory.bytes[physical] === OUT &&
      (cpu.memory.bytes[physical + 1] & ~3) === PIT_PORT;
    const writes = replay.history.journal.firstRuns.filter(writesTimer).slice(-3);
    const leads = writes.flatMap((write) => portLead(tracer, 'timer-set-up', write.step));
    return {
      reason: 'the timer has stopped. Give it mode 2 or 3, and then both bytes of its count',
      leads,
    };
  }
  const { maskSetAt, baseSetAt } = pics.state;
  const leads = maskSetAt.flatMap((setAt, chip) =>
    portLead(tracer, 'pic-mask', setAt, chip ? 0.5 : 1),
  );
  const setUp = portLead(tracer, 'pic-set-up', baseSetAt[0], 0.3);
  return {
    reason: 'no IRQ can get through. In the mask of a PIC, a 1 shuts its line',
    leads: [...leads, ...setUp],
  };
}

function explainWait(inquiry: Inquiry, round: ObservedStep[]): Explanation | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const jump = round.findLast(isConditionalJump) ?? round[0];
  const test = replay.moment(jump.step - 1);
  const { step } = test;
  const began =
    replay.history.journal.firstRuns.find(({ physical }) => physical === jump.physical)?.step ??
    step;
  const reader = round.find((moment) =>
    operandAccesses(moment, false).some(({ purpose }) => purpose === 'data'),
  );
  if (step - began < LEAST_STEPS_WAITED) return undefined;
  if (!reader) {
    const leads = [leadThrough(tracer, 'tested-value', test, dataInputs(test))];
    const message = sentences(
      `The loop that ends at ${quoted(debugInfo, jump.source)} changes nothing, so it can never end.`,
      pointAtSuspect(debugInfo, leads, test.source),
    );
    return {
      message,
      source: jump.source,
      cited: round.slice(-3).map(({ source }) => source),
      leads,
    };
  }
  const waits = `${capitalised(quoted(debugInfo, reader.source))} waits for ever for a value in memory to change`;
  const blocked = whyNoInterrupt(inquiry, step);
  if (blocked) {
    const message = sentences(
      `${waits}: ${blocked.reason}.`,
      pointAtSuspect(debugInfo, blocked.leads, reader.source),
    );
    return { message, cited: [reader.source], leads: blocked.leads };
  }
  const { pics, keyWait } = replay.at(step);
  const acknowledged = Math.max(...pics.state.acknowledgedAt);
  const listensForKeys = keyWait.programHandlesKeys;
  const handler = acknowledged > began && !listensForKeys ? handlerOf(inquiry, acknowledged) : [];
  const writes = handler.filter(stores);
  const [watched] = operandAccesses(reader, false).flatMap(physicalBytesOf);
  const unchangedSince = Math.max(began, tracer.search.memory(watched, step));
  if (handler.length === 0 || (writes.length > 0 && step - unchangedSince < PATIENCE))
    return undefined;
  const message = `${waits}. Interrupts arrive, but their handler at ${lineName(debugInfo, handler[0].source)} never writes that value.`;
  return {
    message,
    source: (writes[0] ?? handler[0]).source,
    cited: [reader.source, ...handler.slice(0, 4).map(({ source }) => source)],
  };
}

/** Whether a conditional jump soon after a HLT leads back to it: the program meant to wake up. */
function loopsBackToHalt({ replay }: Inquiry): boolean {
  const { cpu } = replay.at(replay.now);
  const bytes = peekBytes(cpu, cpu.cs.base + cpu.eip, 48);
  for (let count = 0, at = 0; count < INSTRUCTIONS_AFTER_HLT; count++) {
    const decoded = decode((byte) => bytes[at + byte] ?? 0, cpu.cs.big ? 32 : 16);
    if (decoded.form === null || /^(jmp|ret|iret|hlt)/.test(decoded.form.mnemonic)) return false;
    at += decoded.length;
    const [target] = decoded.operands;
    if (target.kind === 'relative')
      return decoded.form.mnemonic !== 'call' && at + target.value < 0 && at + target.value > -16;
  }
  return false;
}

function explainHalt(inquiry: Inquiry): Explanation | undefined {
  const { replay, debugInfo } = inquiry;
  const { source, step } = replay.moment(replay.now - 1);
  const blocked = loopsBackToHalt(inquiry) && whyNoInterrupt(inquiry, step);
  if (!blocked) return undefined;
  const message = sentences(
    `${capitalised(quoted(debugInfo, source))} never wakes up: ${blocked.reason}.`,
    pointAtSuspect(debugInfo, blocked.leads, source),
  );
  return { message, cited: [source], leads: blocked.leads };
}

function explainReset({ tracer, replay, debugInfo }: Inquiry): Explanation {
  const step = replay.now - 1;
  const source = replay.callerAt(step);
  const message = sentences(
    `${capitalised(quoted(debugInfo, source))} resets the PC, which would start afresh.`,
    'If that was not meant, keep bit 0 of port 92h clear and bit 0 of the 8042 output port set.',
    'To go on after a reset, put 05h or 0Ah in CMOS byte 0Fh and a far pointer at 0040:0067.',
  );
  return { message, cited: [source], leads: portLead(tracer, 'value-sent', step) };
}

/** LOOP counts down before it tests, so a count of 0 means four thousand million rounds. */
export function watchLoopCounts(inquiry: Inquiry): Watcher {
  const { tracer, debugInfo, machine } = inquiry;
  return {
    observe({ events, step, source }) {
      const [fetch] = eventsOf(events, 'access');
      if (
        fetch?.purpose !== 'fetch' ||
        fetch.bytes[0] !== LOOP ||
        machine.cpu.ecx !== 0xffffffff ||
        !machine.cpu.cs.big
      )
        return;
      const target = (machine.cpu.cs.base + machine.cpu.eip) >>> 0;
      const explain = (): Explanation => {
        const round = tracer.logbook.between(step - LONGEST_LOOP, step);
        const top = round.findLastIndex(({ linear }) => linear === target);
        const leads = [
          leadOf(tracer, 'count', [registerSpot(ECX)], step),
          ...round
            .slice(Math.max(top - 2, 0), top + 1)
            .map((note) => noteLead('loop-start', note, 0.4)),
        ];
        const message = `${capitalised(quoted(debugInfo, source))} is reached with ECX = 0, so it goes round 4,294,967,296 times. Put the count in ECX first.`;
        return { message, cited: [source], leads };
      };
      inquiry.suspect({ id: 'loop-count-zero', step, derails: true, explain });
    },
  };
}

/** For a run with no crash. */
export function stalls(inquiry: Inquiry): Suspicion[] {
  const { replay } = inquiry;
  const { now } = replay;
  const { end, pics } = replay.at(now);
  if (end === 'shutdown')
    return [{ id: 'reset', step: now - 1, explain: () => explainReset(inquiry) }];
  // A missing end of interrupt has a finding of its own.
  if (now === 0 || pics.master.state.inService !== 0) return [];
  if (end === 'halt')
    return [{ id: 'endless-wait', step: now - 1, explain: () => explainHalt(inquiry) }];
  if (end) return [];
  const round = PLACES_TO_LOOK.map((back) => idleRound(inquiry, now - back)).find(Boolean);
  if (round)
    return [
      { id: 'endless-wait', step: round[0].step, explain: () => explainWait(inquiry, round) },
    ];
  const reentry = now > STEPS_OF_A_HANG ? endlessReentry(inquiry) : undefined;
  return reentry ? [{ id: reentry.id, step: reentry.step, explain: () => reentry }] : [];
}
