/** Watches for returns that do not match the interrupt or far call that they return from. */
import { physicalOf } from '../../cpu/inspect';
import { type AccessEvent, eventsOf, type StackSlotEvent } from '../../cpu/trace';
import type { StepTrace } from '../../debugger/step-trace';
import { restoredFrom } from '../slice/flow';
import { further, lineSeeds, type Seed, stepSeeds, valueSeed } from '../slice/slice';
import { memorySpot } from '../slice/spots';
import { stackEvidence } from './failed-check';
import type { Watcher } from './review';
import type { Evidence, Inquiry } from './symptom';

interface Frame {
  entry: StepTrace;
  /** The slot of the return offset. */
  slot: StackSlotEvent;
  isInterrupt: boolean;
  hasErrorCode: boolean;
  /** Steps were skipped since the entry, so it may have been left unseen. */
  inDoubt?: boolean;
}

/** Further off than this, the program has moved to a frame of its own making. */
const MOST_BYTES_ASTRAY = 64;
const GATE_COUNT_BYTE = 4;
const GATE_TYPE_BYTE = 5;
const NEAR_RETURN = 0xc3;
const FRAMES_KEPT = 16;
const PAIRED_PUSHES =
  'Every push needs a pop of the same size before the return, and every pop needs a push.';
const KINDS_OF_RETURN =
  'RET belongs to a near call, RETF to a far call, and IRET to an interrupt, which also pushes the flags.';

class FrameWatcher implements Watcher {
  private frames: Frame[] = [];

  constructor(private readonly inquiry: Inquiry) {}

  get wantsNextStep(): boolean {
    return this.frames.some(({ inDoubt }) => !inDoubt);
  }

  gap(): void {
    const crashes = this.inquiry.crashStep !== undefined;
    this.frames = crashes ? this.frames.map((frame) => ({ ...frame, inDoubt: true })) : [];
  }

  observe(trace: StepTrace): void {
    const slots = eventsOf(trace.events, 'stack-slot');
    const accesses = eventsOf(trace.events, 'access');
    const pops = slots.filter(({ action }) => action === 'pop');
    const popped = pops.find(({ label }) => label === 'eip');
    const isIret = pops.some(({ label }) => label === 'eflags');
    if (popped) this.leave(trace, popped, isIret);
    const top = this.frames.at(-1);
    const near = accesses[0]?.bytes[0] === NEAR_RETURN ? accesses.at(1) : undefined;
    if (top && !top.inDoubt && near?.linear === top.slot.linear)
      this.suspectKind(trace.step, top.entry.step);
    else if (near) this.checkNearReturn(trace, near);
    // A push over a frame shows that its handler has given it up.
    for (const { write, purpose, linear, size } of accesses) {
      if (!write || purpose !== 'stack' || linear === null) continue;
      this.frames = this.frames.filter(
        ({ slot }) => linear + size <= slot.linear || linear >= slot.linear + slot.size,
      );
    }
    const slot = slots.findLast(({ action, label }) => action === 'push' && label === 'eip');
    if (!slot || eventsOf(trace.events, 'transfer').length === 0) return;
    const isInterrupt = eventsOf(trace.events, 'interrupt').length > 0;
    const hasErrorCode = slots.some(({ label }) => label === 'error-code');
    this.frames = [
      ...this.frames.slice(1 - FRAMES_KEPT),
      { entry: trace, slot, isInterrupt, hasErrorCode },
    ];
  }

  /** A RET that takes a saved register for its address may land in code that seems to run well. */
  private checkNearReturn({ step, linear }: StepTrace, pop: AccessEvent): void {
    const { inquiry } = this;
    if (inquiry.crashStep === undefined || inquiry.logbook.firstRun(linear)?.step !== step) return;
    const explain = (): Evidence | undefined => {
      const [{ step: pushed = -1 }] = inquiry.tracer.lastWrites(
        memorySpot(pop.physical ?? 0, 1),
        step,
      );
      const evidence = stackEvidence(inquiry, step);
      const push = inquiry.logbook.between(pushed, pushed + 1).at(0);
      const isSaved =
        push?.mnemonic.startsWith('push') && push.instruction?.operands[0].kind !== 'immediate';
      if (!isSaved || pushed === step - 1 || evidence.seeds.length === 0) return undefined;
      const happened = `${inquiry.name(step)} takes the value that ${inquiry.name(pushed)} pushed for its return address.`;
      return { happened, why: PAIRED_PUSHES, ...evidence };
    };
    if (!inquiry.logbook.openCalls(step).some((call) => call.slot === pop.linear))
      inquiry.suspect('unbalanced-stack', step, explain, true);
  }

  /** A byte of the gate that a step went through. */
  private gateSeeds(step: number, byte: number, distance: number): Seed[] {
    const { replay } = this.inquiry;
    const gate = eventsOf(replay.moment(step).events, 'gate').at(-1);
    const physical = gate && physicalOf(replay.at(step).cpu, gate.linear + byte);
    return physical
      ? [valueSeed([memorySpot(physical, 1)], step, distance)]
      : stepSeeds(step, distance);
  }

  /** The line that returns, and the lines that chose which code would run. */
  private returnSeeds(step: number, entry: number): Seed[] {
    const { replay } = this.inquiry;
    const target = restoredFrom(replay, replay.moment(entry), 'eip');
    return [
      ...lineSeeds(replay.moment(step).source),
      ...(target ? [valueSeed([target], entry, 2)] : []),
      ...stepSeeds(entry, 2),
    ];
  }

  private suspectKind(step: number, entry: number): void {
    const { inquiry } = this;
    const explain = (): Evidence => ({
      happened: `${inquiry.name(step)} is the wrong kind of return for the frame that was pushed at ${inquiry.name(entry)}.`,
      why: KINDS_OF_RETURN,
      seeds: this.returnSeeds(step, entry),
    });
    inquiry.suspect('return-kind', step, explain, true);
  }

  /** RETF finds the outer stack's pointer beyond the parameters, so it must know their size. */
  private checkParameters({ step, events, source }: StepTrace, { entry, slot }: Frame): void {
    const { inquiry } = this;
    const released =
      eventsOf(events, 'stack-slot').find(({ action }) => action === 'release')?.size ?? 0;
    const copied =
      eventsOf(entry.events, 'stack-slot').filter(({ action }) => action === 'copy').length *
      slot.size;
    const hasGate = eventsOf(entry.events, 'gate').some(({ type }) => type === 'call');
    if (!hasGate || inquiry.crashStep === undefined || released === copied) return;
    const explain = (): Evidence => ({
      happened: `${inquiry.name(step)} removes ${released} bytes of parameters, but the call gate copied ${copied} bytes.`,
      why: `RETF counts bytes, and this gate counts parameters of ${slot.size} bytes. The two have to agree.`,
      seeds: [...lineSeeds(source), ...this.gateSeeds(entry.step, GATE_COUNT_BYTE, 0)],
      wanted: [
        { actual: released, wanted: copied },
        { actual: copied / slot.size, wanted: released / slot.size },
      ],
    });
    inquiry.suspect('parameter-count', step, explain, true);
  }

  private returnsFromNearCall(step: number, popped: StackSlotEvent): boolean {
    const { logbook, crashStep } = this.inquiry;
    const call = crashStep === undefined ? undefined : logbook.openCalls(step).at(-1);
    if (
      call?.slot !== popped.linear ||
      call.mnemonic !== 'call' ||
      this.frames.some(({ entry }) => entry.step === call.step)
    )
      return false;
    // `push cs` and a near call make a far frame.
    const [before] = logbook.between(call.step - 1, call.step);
    if (before?.mnemonic === 'push' && before.instruction?.operands[0].kind === 'segment')
      return false;
    this.suspectKind(step, call.step);
    return true;
  }

  private leave(trace: StepTrace, popped: StackSlotEvent, isIret: boolean): void {
    const { step, events } = trace;
    const faults = eventsOf(events, 'exception').length > 0;
    if (faults && this.returnsFromNearCall(step, popped)) return;
    const frame = this.frames.at(-1);
    if (!frame) return;
    const index = this.frames.findLastIndex(
      ({ slot }) => slot.linear === popped.linear && slot.size === popped.size,
    );
    if (index >= 0) {
      const { isInterrupt, entry } = this.frames[index];
      const releases = eventsOf(events, 'stack-slot').some(({ action }) => action === 'release');
      if (isIret ? !isInterrupt && faults : isInterrupt && !releases)
        this.suspectKind(step, entry.step);
      if (!faults) this.frames.length = index;
      else if (!isIret) this.checkParameters(trace, this.frames[index]);
      return;
    }
    const astray = Math.abs(frame.slot.linear - popped.linear);
    const overlaps = !frame.inDoubt && astray < 2 * frame.slot.size;
    const doomed = faults && this.inquiry.crashStep !== undefined && astray <= MOST_BYTES_ASTRAY;
    if (!overlaps && !doomed) return;
    const { inquiry } = this;
    if (popped.size === frame.slot.size)
      inquiry.suspect('unbalanced-stack', step, () => this.explainDepth(step, frame, popped), true);
    else inquiry.suspect('return-size', step, () => this.explainSize(step, frame, popped), true);
  }

  private explainSize(step: number, { entry, slot }: Frame, popped: StackSlotEvent): Evidence {
    const { inquiry } = this;
    return {
      happened: `${inquiry.name(step)} pops ${popped.size * 8}-bit values, but the frame holds ${slot.size * 8}-bit values.`,
      why: 'The type of the gate, or the size of the call, decides the size of a frame. The return has to have the same size.',
      seeds: [
        ...this.returnSeeds(step, entry.step),
        ...this.gateSeeds(entry.step, GATE_TYPE_BYTE, 0),
      ],
    };
  }

  private explainDepth(
    step: number,
    { entry, slot, hasErrorCode }: Frame,
    popped: StackSlotEvent,
  ): Evidence {
    const { inquiry } = this;
    const extra = slot.linear - popped.linear;
    const line = inquiry.name(step);
    const { seeds, missing } = stackEvidence(inquiry, step, entry.step);
    const evidence = {
      seeds: [...further(this.returnSeeds(step, entry.step), 1), ...seeds],
      missing,
      wanted: [{ actual: 0, wanted: extra }],
    };
    if (hasErrorCode && extra === slot.size) {
      const why =
        'This exception pushes an error code, and IRET does not remove it. The handler has to.';
      return { happened: `${line} takes the error code for the return address.`, why, ...evidence };
    }
    const happened =
      extra > 0
        ? `${line} finds ${extra} bytes too many on the stack, so it returns to the wrong place.`
        : `${line} finds ${-extra} bytes too few on the stack, so it returns to the wrong place.`;
    return { happened, why: PAIRED_PUSHES, ...evidence };
  }
}

export function watchFrames(inquiry: Inquiry): Watcher {
  return new FrameWatcher(inquiry);
}
