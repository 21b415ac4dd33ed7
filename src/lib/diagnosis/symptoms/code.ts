/** Watches for the processor running something other than what the source says. */
import type { Span } from '../../assembler/program';
import { type AccessEvent, eventsOf } from '../../cpu/trace';
import type { StepTrace } from '../../debugger/step-trace';
import { FIRMWARE_DATA_END } from '../../pc/firmware/data-area';
import { ROM_START } from '../../pc/firmware/rom';
import { BOOT_ADDRESS } from '../../pc/loaders';
import { decode } from '../../x86/decoder';
import { explainLost, explainOverwritten, explainSize } from './lost-code';
import { explainNotLoaded } from './loading';
import type { Watcher } from './review';
import type { Evidence, Inquiry } from './symptom';

/** Bytes written as data, patched code and jumps into an instruction are tricks, unless a crash follows. */
const STEPS_TO_CRASH = 400;
/** A program that runs this many lines of its own afterwards has found its way back. */
const LINES_TO_RECOVER = 12;
const MOST_STEPS_ASTRAY = 16;
const NEAR_RETURNS = [0xc2, 0xc3];
const INT = 0xcd;
const MEGABYTE = 0x100000;
/** `db 0EAh`, `db 9Ah`, `db 66h`, `db 67h`, `db 0Fh`: instructions that programs spell out. */
const SPELLED_OUT = [0xea, 0x9a, 0x66, 0x67, 0x0f, 0xcb, 0xcf];

class CodeWatcher implements Watcher {
  /** The step after the latest near return. */
  private returnedTo = -1;
  /** The steps since the processor last ran a line of the program, and how many of them were suspect. */
  private astray = 0;

  constructor(private readonly inquiry: Inquiry) {}

  observe(trace: StepTrace): void {
    const { debugInfo, sourceMap, machine, crashStep } = this.inquiry;
    const fetch = eventsOf(trace.events, 'access').find(({ purpose }) => purpose === 'fetch');
    if (!fetch || fetch.physical === null || fetch.bytes.length === 0) return;
    const address = machine.memory.locate(fetch.physical);
    const inRom = machine.image.kind !== 'rom' && address >= ROM_START && address < MEGABYTE;
    if (inRom && fetch.bytes[0] !== 0) return;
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
    const lost = (): void => this.lost(trace, fetch, span, returned);
    if (
      span &&
      offset !== undefined &&
      crashStep !== undefined &&
      this.isMisplaced(trace, span, offset)
    )
      lost();
    else if (offset === undefined || span?.kind !== 'code') {
      const stray = span
        ? !SPELLED_OUT.includes(fetch.bytes[0]) && this.startsOddly(trace, span, offset)
        : this.hasAllSource;
      // A .COM program may end by returning to the INT 20h of its PSP.
      const unmeant =
        (returned && fetch.bytes[0] !== INT) || (!span && address < FIRMWARE_DATA_END);
      if (isEmpty || (stray && (doomed || unmeant))) lost();
    } else if (fetch.bytes[0] !== debugInfo.bytes[offset]) {
      if (doomed || isEmpty)
        this.suspect('code-overwritten', trace, () =>
          explainOverwritten(this.inquiry, trace, span),
        );
    } else if (!this.startsInstruction(span, offset)) {
      if (doomed || returned) lost();
    } else if (span.bits !== trace.bits && this.sizeMatters(trace, span, offset, doomed)) {
      this.suspect('wrong-code-size', trace, () => explainSize(this.inquiry, trace, span));
    } else this.astray = 0;
  }

  /** Without a disk of its own, a program has no code but what its source shows. */
  private get hasAllSource(): boolean {
    const { debugInfo, sourceMap } = this.inquiry;
    return debugInfo.spans.length > 0 && !sourceMap.hasOtherDisk;
  }

  /** Sectors that were read to where other lines belong. */
  private isMisplaced(trace: StepTrace, span: Span, offset: number): boolean {
    const { machine, sourceMap } = this.inquiry;
    const flat = trace.physical === trace.eip && span.address + offset - span.offset !== trace.eip;
    const fromDisk =
      sourceMap.loadedOffsetAt(trace.eip) === offset && trace.eip - offset !== BOOT_ADDRESS;
    return machine.image.kind === 'boot' && flat && fromDisk && this.intended(trace) !== undefined;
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
    const length = this.lengthAt(span.offset, span.bits);
    return (offset - span.offset) % length === 0 || length < span.length;
  }

  private sizeMatters(
    { events, bits }: StepTrace,
    span: Span,
    offset: number,
    doomed: boolean,
  ): boolean {
    if (this.lengthAt(offset, span.bits) !== this.lengthAt(offset, bits)) return true;
    const usesStack = eventsOf(events, 'access').some(({ purpose }) => purpose === 'stack');
    return doomed && usesStack && eventsOf(events, 'interrupt').length === 0;
  }

  /** Only the first step of each stretch of wrong code is reported. */
  private suspect(id: string, { step }: StepTrace, explain: () => Evidence | undefined): void {
    const { inquiry } = this;
    if (this.astray === 0)
      inquiry.suspect(id, step, () => (this.recovers(id, step) ? undefined : explain()), true);
    inquiry.isLost ||= ++this.astray > MOST_STEPS_ASTRAY;
  }

  /** Whether a few bytes of data did no harm: the program ran on through them, into its own lines. */
  private recovers(id: string, step: number): boolean {
    const after = this.inquiry.logbook.between(step, step + MOST_STEPS_ASTRAY + LINES_TO_RECOVER);
    const back = after.findIndex(({ span }) => span?.kind === 'code');
    const lines = after.slice(back, back + LINES_TO_RECOVER);
    const inStep = lines.every(({ span, instruction }) => span?.length === instruction?.length);
    return (
      id === 'runs-no-code' &&
      back > 0 &&
      lines.length === LINES_TO_RECOVER &&
      inStep &&
      after.slice(0, back).every(({ span }) => span)
    );
  }

  /** The line that the program would be running if its offsets were where the assembler assumed. */
  private intended({ eip, bits }: StepTrace): Span | undefined {
    return this.inquiry.debugInfo.spans.find(
      (span) => span.kind === 'code' && span.address === eip && span.bits === bits,
    );
  }

  private lost(
    trace: StepTrace,
    fetch: AccessEvent,
    span: Span | undefined,
    returned: boolean,
  ): void {
    const { machine, sourceMap } = this.inquiry;
    const intended = returned ? undefined : this.intended(trace);
    const isLoaded = intended && sourceMap.addressesOf(intended.offset).length > 0;
    const flat = fetch.physical === trace.linear && fetch.segment?.base === 0;
    const isLoaderFault =
      intended && machine.image.kind === 'boot' && (!isLoaded || (flat && intended.offset >= 512));
    const explain = (): Evidence => explainLost(this.inquiry, trace, span, intended);
    if (isLoaderFault)
      this.suspect('never-loaded', trace, () =>
        explainNotLoaded(this.inquiry, trace.step, intended, explain()),
      );
    else this.suspect('runs-no-code', trace, explain);
  }
}

export function watchCode(inquiry: Inquiry): Watcher {
  return new CodeWatcher(inquiry);
}
