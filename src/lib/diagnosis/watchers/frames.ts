/** Returns that do not match the interrupt or far call that they return from. */
import { physicalOf } from '../../cpu/inspect';
import { eventsOf, type StackSlotEvent } from '../../cpu/trace';
import { exceptionText } from '../../x86/exceptions';
import { hex8 } from '../../x86/hex';
import type { StepTrace } from '../../debugger/step-trace';
import { leadOf, lineLead } from '../leads';
import type { Inquiry, Watcher } from '../review';
import { memorySpot } from '../spots';
import { restoredFrom } from '../flow';
import { imbalance, openCalls, unpaired } from '../stack-balance';
import { type Explanation, sentences } from '../suspicion';
import { capitalised, quoted } from '../wording';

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
const NEAR_RETURN = 0xc3;
const FRAMES_KEPT = 16;
const STACK_LINES_CITED = 3;

function nameOf({ entry }: Frame): string {
  const { cause, vector } = eventsOf(entry.events, 'interrupt').at(-1) ?? {};
  if (vector === undefined) return 'the far call';
  return cause === 'exception' ? exceptionText(vector) : `interrupt ${hex8(vector)}h`;
}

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
    const popped = slots.find(({ action, label }) => action === 'pop' && label === 'eip');
    if (popped)
      this.leave(
        trace,
        popped,
        slots.some(({ action, label }) => action === 'pop' && label === 'eflags'),
      );
    this.checkNearReturn(trace);
    // A push over a frame shows that its handler has given it up.
    for (const { write, purpose, linear, size } of eventsOf(trace.events, 'access')) {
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

  private checkNearReturn(trace: StepTrace): void {
    const frame = this.frames.at(-1);
    const [fetch, pop] = eventsOf(trace.events, 'access');
    if (
      frame &&
      !frame.inDoubt &&
      fetch?.bytes[0] === NEAR_RETURN &&
      pop?.linear === frame.slot.linear
    )
      this.suspectKind(trace, frame);
  }

  /** RETF finds the outer stack's pointer beyond the parameters, so it must know their size. */
  private checkParameters(trace: StepTrace, { entry, slot }: Frame): void {
    const { tracer, debugInfo, crashStep } = this.inquiry;
    const gate = eventsOf(entry.events, 'gate').find(({ type }) => type === 'call');
    const released =
      eventsOf(trace.events, 'stack-slot').find(({ action }) => action === 'release')?.size ?? 0;
    const copied = eventsOf(entry.events, 'stack-slot').filter(
      ({ action }) => action === 'copy',
    ).length;
    if (!gate || crashStep === undefined || released === copied * slot.size) return;
    const explain = (): Explanation => {
      const count =
        physicalOf(tracer.replay.at(entry.step).cpu, gate.linear + GATE_COUNT_BYTE) ?? 0;
      const message = sentences(
        `${capitalised(quoted(debugInfo, trace.source))} removes ${released} bytes of parameters, but the gate copied ${copied} of ${slot.size} bytes each.`,
        `RETF counts bytes: write \`retf ${copied * slot.size}\`, or change the gate's count.`,
      );
      const leads = [leadOf(tracer, 'gate-count', [memorySpot(count, 1)], entry.step)];
      return { message, source: trace.source, leads, cited: [entry.source] };
    };
    this.inquiry.suspect({ id: 'parameter-count', step: trace.step, derails: true, explain });
  }

  private suspectKind(trace: StepTrace, frame: Frame): void {
    const wanted = frame.isInterrupt ? `IRET${frame.slot.size === 4 ? 'D' : ''}` : 'RETF';
    const pushed = frame.isInterrupt ? 'the flags, CS and the offset' : 'CS and the offset';
    const explain = (): Explanation => ({
      message: `${capitalised(quoted(this.inquiry.debugInfo, trace.source))} is the wrong return for ${nameOf(frame)}, which pushed ${pushed}. Use ${wanted}.`,
      source: trace.source,
      cited: [frame.isInterrupt ? undefined : frame.entry.source],
    });
    this.inquiry.suspect({ id: 'return-kind', step: trace.step, derails: true, explain });
  }

  private returnsFromNearCall(trace: StepTrace, popped: StackSlotEvent): boolean {
    const { tracer, debugInfo, crashStep } = this.inquiry;
    const call = crashStep === undefined ? undefined : openCalls(tracer.logbook, trace.step).at(-1);
    if (call?.slot !== popped.linear) return false;
    const before = tracer.logbook.between(call.step - 1, call.step).at(0);
    // `push cs` and a near call make a far frame.
    if (before?.mnemonic === 'push' && before.instruction?.operands[0].kind === 'segment')
      return false;
    const explain = (): Explanation => ({
      message: `${capitalised(quoted(debugInfo, trace.source))} is the wrong return for ${quoted(debugInfo, call.source)}, which pushed only an offset. Use RET, or enter with INT or a far call.`,
      source: trace.source,
      cited: [call.source],
    });
    this.inquiry.suspect({ id: 'return-kind', step: trace.step, derails: true, explain });
    return true;
  }

  private leave(trace: StepTrace, popped: StackSlotEvent, isIret: boolean): void {
    const faults = eventsOf(trace.events, 'exception').length > 0;
    if (faults && this.returnsFromNearCall(trace, popped)) return;
    const frame = this.frames.at(-1);
    if (!frame) return;
    const astray = frame.slot.linear - popped.linear;
    const matching = this.frames.findLastIndex(
      ({ slot }) => slot.linear === popped.linear && slot.size === popped.size,
    );
    if (matching >= 0) {
      const keepsFlags =
        !isIret &&
        this.frames[matching].isInterrupt &&
        !eventsOf(trace.events, 'stack-slot').some(({ action }) => action === 'release');
      if (keepsFlags || (isIret && !this.frames[matching].isInterrupt && faults))
        this.suspectKind(trace, this.frames[matching]);
      if (faults && !isIret) this.checkParameters(trace, this.frames[matching]);
      else if (!faults) this.frames.length = matching;
      return;
    }
    const overlaps = !frame.inDoubt && Math.abs(astray) < 2 * frame.slot.size;
    const { crashStep } = this.inquiry;
    const doomed = faults && crashStep !== undefined && Math.abs(astray) <= MOST_BYTES_ASTRAY;
    if (!overlaps && !doomed) return;
    const explain = (): Explanation => this.explain(trace, frame, popped, isIret);
    this.inquiry.suspect({
      id: popped.size !== frame.slot.size ? 'return-size' : 'unbalanced-stack',
      step: trace.step,
      derails: true,
      explain,
    });
  }

  private explain(
    trace: StepTrace,
    frame: Frame,
    popped: StackSlotEvent,
    isIret: boolean,
  ): Explanation {
    const { tracer, replay, debugInfo } = this.inquiry;
    const { slot, entry } = frame;
    const astray = slot.linear - popped.linear;
    const line = capitalised(quoted(debugInfo, trace.source));
    const name = nameOf(frame);
    if (popped.size !== slot.size) {
      const gate = restoredFrom(replay, replay.moment(entry.step), 'eip');
      const type = gate?.kind === 'memory' ? [{ ...gate, bytes: [gate.bytes[0] + 5] }] : [];
      const mnemonic = isIret
        ? ['IRET in 16-bit code or IRETW', 'IRETD']
        : ['a 16-bit RETF', 'a 32-bit RETF'];
      const message = sentences(
        `${line} pops ${popped.size * 8}-bit values, but ${name} pushed ${slot.size * 8}-bit ones.`,
        `Return with ${mnemonic[slot.size === 4 ? 1 : 0]}, or enter through a ${popped.size * 8}-bit ${type.length ? 'gate' : 'call'}.`,
      );
      return {
        message,
        source: trace.source,
        leads: [leadOf(tracer, 'gate-type', type, entry.step)],
        cited: [frame.isInterrupt ? undefined : entry.source],
      };
    }
    const alone = unpaired(tracer.logbook, entry.step, trace.step);
    const movers = alone.slice(0, STACK_LINES_CITED).map(({ source }) => source);
    const leftErrorCode = frame.hasErrorCode && astray === slot.size;
    const extra = `${Math.abs(astray)} bytes ${astray > 0 ? 'more' : 'fewer'}`;
    const message = leftErrorCode
      ? `${line} takes the error code of ${name} for the return address. Remove it from the stack first: \`add ${slot.size === 4 ? 'esp, 4' : 'sp, 2'}\`.`
      : sentences(
          `${line} finds ${extra} on the stack than ${name} left there, so it returns to the wrong place.`,
          imbalance(debugInfo, alone),
          astray === -slot.size &&
            alone.some(({ mnemonic }) => mnemonic === 'add') &&
            frame.isInterrupt &&
            !frame.hasErrorCode &&
            `No error code is pushed for ${name}.`,
        );
    const before = replay.moment(trace.step - 1).source;
    // The gate may lead to a handler that was written for an interrupt with no error code.
    const target = leftErrorCode && restoredFrom(replay, replay.moment(entry.step), 'eip');
    const filler = target ? tracer.lastWrites(target, entry.step)[0].source : undefined;
    return {
      message,
      leads: [lineLead('handler', filler, 1)],
      source: trace.source,
      cited: [
        before,
        ...movers,
        replay.moment(entry.step + 1).source,
        ...tracer.logbook
          .between(entry.step, trace.step)
          .filter(({ mnemonic }) => /^(push|pop)/.test(mnemonic))
          .reverse()
          .map(({ source }) => source),
      ],
    };
  }
}

export function watchFrames(inquiry: Inquiry): Watcher {
  return new FrameWatcher(inquiry);
}
