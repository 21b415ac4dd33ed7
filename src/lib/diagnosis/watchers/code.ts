/** The processor running something other than what the source says. */
import type { Span } from '../../assembler/program';
import { type AccessEvent, eventsOf } from '../../cpu/trace';
import { FIRMWARE_DATA_END } from '../../pc/firmware/data-area';
import { ROM_START } from '../../pc/firmware/rom';
import { BOOT_ADDRESS } from '../../pc/loaders';
import { decode } from '../../x86/decoder';
import { formatAddress } from '../../x86/address';
import type { StepTrace } from '../../debugger/step-trace';
import type { Inquiry, Watcher } from '../review';
import { codeAssembledFor } from '../source-lines';
import { openCalls, unpaired } from '../stack-balance';
import type { Explanation } from '../suspicion';
import { capitalised, quoted } from '../wording';
import { explainLost, explainOverwritten, explainSize } from './code-explanations';
import { explainNotLoaded } from './loading';

/** Bytes written as data, patched code and jumps into an instruction are tricks, unless a crash follows. */
const STEPS_TO_CRASH = 400;
const NEAR_RETURNS = [0xc2, 0xc3];
const MEGABYTE = 0x100000;
/** `db 0EAh`, `db 9Ah`, `db 66h`, `db 67h`, `db 0Fh`: instructions that programs spell out. */
const SPELLED_OUT = [0xea, 0x9a, 0x66, 0x67, 0x0f, 0xcb, 0xcf];

class CodeWatcher implements Watcher {
  /** The step after the latest near return. */
  private returnedTo = -1;

  constructor(private readonly inquiry: Inquiry) {}

  observe(trace: StepTrace): void {
    const { image, debugInfo, sourceMap, machine, crashStep } = this.inquiry;
    const fetch = eventsOf(trace.events, 'access').find(({ purpose }) => purpose === 'fetch');
    if (!fetch || fetch.physical === null || fetch.bytes.length === 0) return;
    const address = machine.memory.locate(fetch.physical);
    if (image.kind !== 'rom' && address >= ROM_START && address < MEGABYTE && fetch.bytes[0] !== 0)
      return;
    const returned = this.returnedTo === trace.step;
    if (NEAR_RETURNS.includes(fetch.bytes[0])) this.returnedTo = trace.step + 1;
    const doomed = crashStep !== undefined && crashStep - trace.step < STEPS_TO_CRASH;
    const offset = sourceMap.offsetAt(fetch.physical);
    const span = sourceMap.spanAt(fetch.physical);
    // Bytes that only look like the image may be another program's, or made at run time.
    const isGuess = offset !== undefined && offset !== sourceMap.loadedOffsetAt(fetch.physical);
    if (isGuess && !(doomed && this.hasAllSource)) return;
    const isEmpty =
      address < 0 || (fetch.bytes[0] === 0 && (fetch.bytes[1] === 0 || (returned && !span)));
    if (offset === undefined || span?.kind !== 'code') {
      const stray = span
        ? !SPELLED_OUT.includes(fetch.bytes[0]) && this.startsOddly(trace, span, offset)
        : this.hasAllSource;
      const unmeant = span
        ? returned
        : address < FIRMWARE_DATA_END ||
          (returned && (crashStep !== undefined || this.leavesCallOpen(trace.step - 1)));
      const misread =
        crashStep !== undefined &&
        span &&
        offset !== undefined &&
        this.isMisplaced(trace, fetch, span, offset);
      if (isEmpty || misread || (stray && (doomed || unmeant)))
        this.lost(trace, fetch, span, returned);
    } else if (fetch.bytes[0] !== debugInfo.bytes[offset]) {
      if (doomed || isEmpty)
        this.suspect('code-overwritten', trace, () =>
          explainOverwritten(this.inquiry, trace, fetch, span),
        );
    } else if (crashStep !== undefined && this.isMisplaced(trace, fetch, span, offset)) {
      this.lost(trace, fetch, span, returned);
    } else if (!this.startsInstruction(span, offset)) {
      if (doomed || returned) this.lost(trace, fetch, span, returned);
    } else if (span.bits !== trace.bits && this.sizeMatters(trace, fetch, span, offset, doomed)) {
      this.suspect('wrong-code-size', trace, () => explainSize(this.inquiry, trace, span));
    }
  }

  /** Whether a RET took a pushed value while the return address lay above it. */
  private leavesCallOpen(step: number): boolean {
    const { logbook } = this.inquiry.tracer;
    const call = openCalls(logbook, step).at(-1);
    const [ret] = logbook.between(step, step + 1);
    const pushes = call ? unpaired(logbook, call.step, step) : [];
    return pushes.some(
      (push) =>
        push.slot === ret.slot &&
        push.step < step - 2 &&
        push.instruction?.operands[0].kind === 'register',
    );
  }

  /** Without a disk of its own, a program has no code but what its source shows. */
  private get hasAllSource(): boolean {
    const { debugInfo, sourceMap } = this.inquiry;
    return debugInfo.spans.length > 0 && !sourceMap.hasOtherDisk;
  }

  /** Sectors that were read to where other lines belong. */
  private isMisplaced(trace: StepTrace, fetch: AccessEvent, span: Span, offset: number): boolean {
    const { image, sourceMap } = this.inquiry;
    const flat = fetch.physical === trace.eip && span.address + offset - span.offset !== trace.eip;
    const fromDisk =
      sourceMap.loadedOffsetAt(trace.eip) === offset && trace.eip - offset !== BOOT_ADDRESS;
    return image.kind === 'boot' && flat && fromDisk && this.intended(trace) !== undefined;
  }

  /** Data that is run on purpose is short, is entered at its start, and decodes. */
  private startsOddly(trace: StepTrace, span: Span, offset: number | undefined): boolean {
    const undefinedOpcode = eventsOf(trace.events, 'exception')[0]?.check.rule === 'opcode-defined';
    return (
      offset !== span.offset ||
      (span.length > 8 && span.kind === 'data') ||
      (undefinedOpcode && span.length > 4)
    );
  }

  private lengthAt(offset: number, bits: 16 | 32): number {
    return decode((byte) => this.inquiry.debugInfo.bytes[offset + byte] ?? 0, bits).length;
  }

  /** TIMES puts many instructions in one span. */
  private startsInstruction(span: Span, offset: number): boolean {
    return (
      (offset - span.offset) % this.lengthAt(span.offset, span.bits) === 0 ||
      this.lengthAt(span.offset, span.bits) < span.length
    );
  }

  private sizeMatters(
    trace: StepTrace,
    fetch: AccessEvent,
    span: Span,
    offset: number,
    doomed: boolean,
  ): boolean {
    if (this.lengthAt(offset, span.bits) !== this.lengthAt(offset, trace.bits)) return true;
    const usesStack = eventsOf(trace.events, 'access').some(({ purpose }) => purpose === 'stack');
    return (
      doomed &&
      usesStack &&
      fetch.bytes[0] !== 0xcd &&
      eventsOf(trace.events, 'interrupt').length === 0
    );
  }

  private suspect(id: string, trace: StepTrace, explain: () => Explanation | undefined): void {
    this.inquiry.suspect({ id, step: trace.step, derails: true, explain });
  }

  /** The line that the program would be running if its offsets were where the assembler assumed. */
  private intended({ eip, bits }: StepTrace): Span | undefined {
    return codeAssembledFor(this.inquiry.debugInfo, eip, bits).at(0);
  }

  private lost(
    trace: StepTrace,
    fetch: AccessEvent,
    span: Span | undefined,
    returned: boolean,
  ): void {
    const { image, debugInfo, replay, sourceMap } = this.inquiry;
    const intended = returned ? undefined : this.intended(trace);
    const [loadedAt] = intended ? sourceMap.addressesOf(intended.offset) : [];
    const flat = fetch.physical === trace.linear && fetch.segment?.base === 0;
    if (
      !intended ||
      image.kind !== 'boot' ||
      (loadedAt !== undefined && (!flat || intended.offset < 512))
    ) {
      return this.suspect('runs-no-code', trace, () =>
        explainLost(this.inquiry, trace, fetch, span, intended),
      );
    }
    this.suspect('never-loaded', trace, () => {
      const from = replay.moment(trace.step - 1).source;
      const use = `${capitalised(quoted(debugInfo, from))} goes to ${formatAddress(trace.linear)}, but the code is not there.`;
      return explainNotLoaded(this.inquiry, trace, intended, use, from);
    });
  }
}

export function watchCode(inquiry: Inquiry): Watcher {
  return new CodeWatcher(inquiry);
}
