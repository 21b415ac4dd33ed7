/** Runs that end or hang with no fault to show for it. */
import { peekBytes, peekEntry } from '../../cpu/inspect';
import { ECX, REGISTER_NAMES, signExtend } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import { NEVER, STEPS_PER_SECOND } from '../../pc/clock';
import { KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT } from '../../pc/devices/keyboard';
import { KEYBOARD_IRQ, RTC_IRQ, TIMER_IRQ } from '../../pc/devices/pic-pair';
import { PIT_PORT } from '../../pc/devices/pit';
import type { ServiceEvent } from '../../pc/events';
import * as BDA from '../../pc/firmware/bda';
import { Machine } from '../../pc/machine';
import { decode } from '../../x86/decoder';
import { isPresent } from '../../x86/descriptor';
import { FLAG_IF } from '../../x86/eflags';
import { sentences } from '../places';
import { operandAccesses, stores } from '../slice/flow';
import { isConditionalJump } from '../slice/logbook';
import type { ObservedStep, Replay, Work } from '../slice/replay';
import { further, lineSeeds, type Seed, stepSeeds, valueSeed } from '../slice/slice';
import { physicalBytesOf, registerSpot } from '../slice/spots';
import { interruptFlag } from './failed-check';
import { handlerOf, PIC_PORTS, portSeeds } from './irqs';
import { DISK_VECTOR } from './loading';
import type { Watcher } from './review';
import type { Evidence, Inquiry, MissingLines, Symptom } from './symptom';

const LOOP = 0xe2;
const SHORT_JUMP = 0xeb;
/** NOP, HLT, CLI, STI and the prefix of PAUSE. */
const IDLING = [0x90, 0xf4, 0xfa, 0xfb, 0xf3];
/** A handler of interrupts may still run for the first time. */
const FIRST_RUNS_AFTER_STOP = 200;
const LONGEST_LOOP = 40;
/** The end of the run may fall inside a handler, so look a little earlier too. */
const PLACES_TO_LOOK = [0, 3000];
const LEAST_STEPS_WAITED = 1000;
/** A handler may count many ticks before it sets what the program waits for. */
const PATIENCE = 4 * STEPS_PER_SECOND;
/** A program that has run nothing new for this long, and takes no interrupts, seems to hang. */
export const STEPS_OF_A_HANG = 100_000;
const STEPS_TO_BE_SURE = 30_000_000;
const STEPS_OF_A_LONG_ROUND = 200;
const INSTRUCTIONS_AFTER_HLT = 3;
const TIMER_PORTS = [PIT_PORT, PIT_PORT + 3];
const KEYBOARD_PORTS = [KEYBOARD_DATA_PORT, KEYBOARD_COMMAND_PORT];
const COUNTING = ['inc dword [_]', 'inc byte [_]'];
const [VIDEO_VECTOR, DOS_VECTOR] = [0x10, 0x21];
const DOS_OUTPUT = [0x02, 0x09];
const CLOCK_PORTS = [0x70, 0x71];

/** One round of a loop that leaves registers and memory as it found them, and ends at `end`. */
function idleRound(replay: Replay, end: number): ObservedStep[] | undefined {
  const state = ({ linear, before }: ObservedStep): string =>
    `${linear} ${before.registers} ${before.fields.eflags}`;
  const acts = (moment: ObservedStep): boolean =>
    stores(moment) ||
    moment.events.some(({ kind }) => kind === 'port' || kind === 'interrupt') ||
    moment.instruction?.form.mnemonic === 'rdtsc';
  const round: ObservedStep[] = [];
  for (const moment of replay.between(end - LONGEST_LOOP, end)) {
    if (round.length > 0 && state(moment) === state(round[0])) return round;
    if (acts(moment)) return undefined;
    round.push(moment);
  }
  return undefined;
}

/** Whether the program has halted, or has reached a loop that does nothing, such as `jmp $`. */
export function hasStopped(replay: Replay): boolean {
  const { end, memory } = replay.at(replay.now);
  if (end) return end === 'halt' || end === 'waiting-for-key';
  const runs = replay.history.journal.firstRuns.filter(({ step }) => step < replay.now);
  return runs.slice(-FIRST_RUNS_AFTER_STOP).some(({ physical }) => {
    const target = physical + 2 + signExtend(memory.read(physical + 1, 1), 1);
    const body = memory.bytes.subarray(target, physical);
    const jumpsBack = memory.read(physical, 1) === SHORT_JUMP && target <= physical;
    return jumpsBack && body.every((byte) => IDLING.includes(byte));
  });
}

/** Why no interrupt can come at a step. Undefined if one can. */
function whyNoInterrupt(inquiry: Inquiry, step: number): Omit<Evidence, 'happened'> | undefined {
  const { cpu, pics, pit, cmos, firmware } = inquiry.replay.at(step);
  if (!(cpu.systemFlags & FLAG_IF)) {
    return {
      why: 'Interrupts are off (IF = 0). STI turns them on, and so does bit 9 in the flags that IRET loads.',
      seeds: [valueSeed([interruptFlag], step)],
      missing: [{ texts: ['sti'], from: Math.max(cpu.idtr.loadedAt, 0), to: step }],
    };
  }
  const keyboardVector = pics.vectorOf(KEYBOARD_IRQ);
  const hasKeyboardHandler =
    cpu.mode === 'real'
      ? !firmware.handles(keyboardVector)
      : isPresent(peekEntry(cpu, 'idt', keyboardVector)?.high ?? 0);
  const timerPasses = pics.wouldPass(TIMER_IRQ);
  const clockRuns = cmos.nextEvent !== NEVER;
  if (
    (timerPasses && pit.nextEvent !== NEVER) ||
    (pics.wouldPass(RTC_IRQ) && clockRuns) ||
    (hasKeyboardHandler && pics.wouldPass(KEYBOARD_IRQ))
  )
    return undefined;
  if (timerPasses) {
    const why =
      'The timer has stopped. To tick, it needs mode 2 or 3, and then both bytes of its count.';
    return { why, seeds: portSeeds(inquiry, TIMER_PORTS, step, 0) };
  }
  const masks = pics.state.maskSetAt.flatMap((setAt) => stepSeeds(setAt));
  return {
    why: 'No IRQ can get through the PICs. A 1 in a mask shuts its line, and the lines of the second PIC also need IRQ 2 of the first.',
    seeds: [...masks, ...portSeeds(inquiry, [...PIC_PORTS, ...CLOCK_PORTS], step, 2)],
  };
}

function explainWait(inquiry: Inquiry, round: ObservedStep[]): Evidence | undefined {
  const { tracer, replay } = inquiry;
  const jump = round.findLast(isConditionalJump);
  if (!jump) return undefined;
  const { step } = jump;
  const began =
    replay.history.journal.firstRuns.find(({ physical }) => physical === jump.physical)?.step ??
    step;
  if (step - began < LEAST_STEPS_WAITED) return undefined;
  const reader = round.find((moment) =>
    operandAccesses(moment, false).some(({ purpose }) => purpose === 'data'),
  );
  const loop = round.flatMap((moment) => stepSeeds(moment.step, 1));
  if (!reader) {
    const why = 'Each round tests the same value, so the jump always goes the same way.';
    const happened = `The loop that ends at ${inquiry.name(step)} changes nothing, so it can never end.`;
    return { happened, why, seeds: loop, missing: loopSteps(inquiry, round) };
  }
  const happened = `${inquiry.name(reader.step)} keeps reading a value in memory that does not change.`;
  const blocked = whyNoInterrupt(inquiry, step);
  if (blocked) return { ...blocked, happened, seeds: [...blocked.seeds, ...loop] };
  const { pics, keyWait } = replay.at(step);
  const acknowledged = Math.max(...pics.state.acknowledgedAt);
  const handler =
    acknowledged > began && !keyWait.programHandlesKeys ? handlerOf(inquiry, acknowledged) : [];
  const [watched] = operandAccesses(reader, false).flatMap(physicalBytesOf);
  const unchangedSince = Math.max(began, tracer.search.memory(watched, step));
  const writes = handler.filter(stores);
  if (handler.length === 0 || (writes.length > 0 && step - unchangedSince < PATIENCE))
    return undefined;
  return {
    happened: sentences(
      happened,
      `Interrupts arrive at ${inquiry.name(handler[0].step)}, but that handler does not write the value.`,
    ),
    why: 'Only a handler can end such a loop, so both have to use the same address.',
    seeds: [
      ...writes.flatMap((write) => stepSeeds(write.step)),
      ...lineSeeds(handler[0].source, 1),
      ...loop,
    ],
    missing: [{ texts: COUNTING, from: acknowledged, to: acknowledged + handler.length }],
  };
}

/** Whether a conditional jump soon after a HLT leads back to it: the program meant to wake up. */
export function loopsBackToHalt(replay: Replay): boolean {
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

function explainHalt(inquiry: Inquiry, step: number): Evidence | undefined {
  const blocked = loopsBackToHalt(inquiry.replay) && whyNoInterrupt(inquiry, step);
  if (!blocked) return undefined;
  const seeds = [...blocked.seeds, ...stepSeeds(step, 3)];
  return { ...blocked, happened: `${inquiry.name(step)} never wakes up.`, seeds };
}

/** LOOP counts down before it tests, so a count of 0 means four thousand million rounds. */
export function watchLoopCounts(inquiry: Inquiry): Watcher {
  const { machine } = inquiry;
  return {
    observe({ events, step }) {
      const [fetch] = eventsOf(events, 'access');
      const isLoop = fetch?.purpose === 'fetch' && fetch.bytes[0] === LOOP;
      if (!isLoop || machine.cpu.ecx !== 0xffffffff || !machine.cpu.cs.big) return;
      const explain = (): Evidence => ({
        happened: `${inquiry.name(step)} is reached with ECX = 0.`,
        why: 'LOOP counts down before it tests, so a count of 0 gives 4,294,967,296 rounds.',
        seeds: [valueSeed([registerSpot(ECX)], step), ...stepSeeds(step, 2)],
        missing: [{ texts: ['mov ecx, _'], from: step - LONGEST_LOOP, to: step }],
      });
      inquiry.suspect('loop-count-zero', step, explain, true);
    },
  };
}

/** A program that has half prepared its return means the reset, so its preparations are to blame. */
function resetSeeds(inquiry: Inquiry, step: number): Seed[] {
  const pointer = inquiry.logbook.steps.filter(({ stored }) => stored.includes(BDA.resumePointer));
  const prepared = [
    ...portSeeds(inquiry, CLOCK_PORTS, step, 0),
    ...pointer.flatMap((store) => stepSeeds(store.step)),
  ];
  const reset = [...stepSeeds(step), ...lineSeeds(inquiry.replay.callerAt(step))];
  return [...prepared, ...further(reset, prepared.length > 0 ? 4 : 0)];
}

/** For a run with no crash. */
export function checkEnding(inquiry: Inquiry): void {
  const { replay } = inquiry;
  const { now } = replay;
  const { end, pics } = replay.at(now);
  const last = now - 1;
  if (end === 'shutdown') {
    inquiry.suspect('reset', last, () => ({
      happened: `${inquiry.name(last)} resets the PC.`,
      why: 'A 1 in bit 0 of port 92h resets the PC, and so does a 0 in bit 0 of the 8042 output port. To go on after a reset, put 05h or 0Ah in CMOS byte 0Fh and a far pointer at 0040:0067.',
      seeds: resetSeeds(inquiry, last),
    }));
  }
  // A missing end of interrupt has a finding of its own.
  if (now === 0 || pics.master.state.inService !== 0) return;
  if (end === 'halt') inquiry.suspect('endless-wait', last, () => explainHalt(inquiry, last));
  const round = !end && PLACES_TO_LOOK.map((back) => idleRound(replay, now - back)).find(Boolean);
  if (round) inquiry.suspect('endless-wait', round[0].step, () => explainWait(inquiry, round));
}

/** The lines that would move a loop on: a step for each register that it only reads. */
function loopSteps({ logbook }: Inquiry, round: ObservedStep[]): MissingLines[] {
  const read = round.reduce(
    (mask, { registerUse }) => mask | registerUse.read | registerUse.addressing,
    0,
  );
  const names = REGISTER_NAMES.filter((_, index) => (read >>> (index * 4)) & 1).map((name) =>
    round[0].bits === 32 ? name : name.slice(1),
  );
  const steps = round.flatMap(({ linear }) => logbook.firstRun(linear)?.step ?? []);
  const texts = names.flatMap((name) => [`inc ${name}`, `dec ${name}`, `add ${name}, 4`]);
  return [{ texts, from: Math.min(...steps), to: Math.max(...steps) }];
}

/** Whether a copy of the machine, left to run, stays in the code that has run already. */
function* staysInLoop(replay: Replay, steps: number): Work<boolean> {
  const { session, history, now } = replay;
  const known = new Set(
    history.journal.firstRuns.filter(({ step }) => step < now).map(({ physical }) => physical),
  );
  const copy = new Machine(session.machine.image, session.options);
  copy.restore(replay.at(now).snapshot());
  let isNew = false;
  copy.cpu.observer = { decoded: (physical) => void (isNew ||= !known.has(physical)) };
  const untilTime = copy.time + steps + PATIENCE;
  while (copy.cpu.steps < now + steps && copy.time < untilTime && !isNew && !copy.end) {
    copy.run(STEPS_OF_A_HANG, untilTime);
    yield;
  }
  return !isNew && !copy.end;
}

const readsInput = ({ vector, function: number = 0 }: ServiceEvent): boolean =>
  vector === DOS_VECTOR
    ? !DOS_OUTPUT.includes(number)
    : ![VIDEO_VECTOR, DISK_VECTOR].includes(vector);

/** For a program that keeps running a loop which does something, but nothing that could be seen. */
export function* findHang(inquiry: Inquiry): Work<Symptom | undefined> {
  const { replay, logbook, debugInfo } = inquiry;
  const { now } = replay;
  const lastNews = replay.history.journal.firstRuns.findLast(({ step }) => step < now)?.step ?? 0;
  const { end, keyWait } = replay.at(now);
  const isStill = !end && now - lastNews >= STEPS_OF_A_HANG;
  if (!isStill || keyWait.programHandlesKeys || debugInfo.spans.length === 0) return undefined;
  const steps = [...replay.between(now - STEPS_OF_A_LONG_ROUND, now)];
  const round = [...new Map(steps.map((moment) => [moment.linear, moment])).values()];
  const polls = steps.some(
    ({ events, pcEvents }) =>
      pcEvents.some((event) => event.kind === 'service' && readsInput(event)) ||
      eventsOf(events, 'port').some(({ port }) => KEYBOARD_PORTS.includes(port)),
  );
  // A loop that is meant to be the end of the program has no line after it that never ran.
  const isUnfinished = round.some(({ linear, physical = 0, instruction, source }) => {
    const length = instruction?.length ?? 0;
    const jumps = instruction?.operands[0].kind === 'relative' && debugInfo.isUserCode(source);
    const isIdle =
      !isConditionalJump({ instruction }) && Math.abs(instruction?.operands[0].value ?? 0) <= 4;
    const exits = [length, length + (instruction?.operands[0].value ?? 0)];
    const isNewCode = (exit: number): boolean =>
      !logbook.firstRun(linear + exit) &&
      inquiry.sourceMap.spanAt(physical + exit)?.kind === 'code';
    return jumps && !isIdle && exits.some(isNewCode);
  });
  if (polls || !isUnfinished || !(yield* staysInLoop(replay, STEPS_TO_BE_SURE - (now - lastNews))))
    return undefined;
  const jumps = round.filter(isConditionalJump);
  return {
    id: 'endless-wait',
    step: now - 1,
    happened: `The program keeps running the loop at ${inquiry.name((jumps[0] ?? round[0]).step)}, and reaches no new line in ${STEPS_TO_BE_SURE / 1e6} million steps.`,
    why: 'A loop ends only if each round brings it nearer to its end.',
    seeds: [
      ...jumps.flatMap(({ linear, step }) => [
        ...stepSeeds(logbook.firstRun(linear)?.step ?? step),
        ...stepSeeds(step, 1),
      ]),
      ...round.flatMap(({ source }) => lineSeeds(source, 3)),
    ],
    missing: loopSteps(inquiry, round),
  };
}
