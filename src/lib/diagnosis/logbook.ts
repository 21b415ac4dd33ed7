/** A few facts about each step that the review observed, for questions that span many steps. */
import { type SourceLine, type Span, spanAt } from '../assembler/program';
import type { RegisterUse } from '../cpu/state/registers';
import { type AccessEvent, eventsOf, type SegmentView } from '../cpu/trace';
import { decode, type Instruction } from '../x86/decoder';
import type { SourceMap } from '../debugger/source-map';
import type { StepTrace } from '../debugger/step-trace';

/** A read or write of data that went through. */
export interface Touch {
  write: boolean;
  physical: number;
  size: number;
  value: number;
  offset: number;
  segment: SegmentView;
  paged: boolean;
}

export interface Note {
  step: number;
  linear: number;
  source: SourceLine | undefined;
  span: Span | undefined;
  instruction: Instruction | undefined;
  mnemonic: string;
  use: RegisterUse;
  data: Touch[];
  /** The linear address of its first push or pop. */
  slot: number | undefined;
  /** Whether it switched tasks or ran a service, which may use any register. */
  handsOver: boolean;
  interrupts: boolean;
}

function touchOf({ write, physical, size, bytes, offset, segment, pages }: AccessEvent): Touch[] {
  if (physical === null || offset === null || !segment) return [];
  const value = bytes.slice(0, 4).reduceRight((sum, byte) => sum * 256 + byte, 0);
  return [{ write, physical, size, value, offset, segment, paged: pages.length > 0 }];
}

/** MOV or POP into a segment register. */
export function loadsSegment({ mnemonic, instruction }: Note): boolean {
  return /^(mov|pop)$/.test(mnemonic) && instruction?.operands[0].kind === 'segment';
}

export class Logbook {
  /** In order. Loops that ran long have only their first rounds here. */
  readonly notes: Note[] = [];

  constructor(private readonly sourceMap: SourceMap) {}

  observe({
    step,
    linear,
    physical,
    bits,
    source,
    events,
    pcEvents,
    registerUse,
  }: StepTrace): void {
    const accesses = eventsOf(events, 'access');
    const fetch = accesses.find(({ purpose }) => purpose === 'fetch');
    const decoded = fetch?.bytes.length ? decode((at) => fetch.bytes[at] ?? 0, bits) : undefined;
    const instruction = decoded?.form ? decoded : undefined;
    const offset = this.sourceMap.loadedOffsetAt(physical ?? -1);
    this.notes.push({
      step,
      linear,
      source,
      span: offset === undefined ? undefined : spanAt(this.sourceMap.debugInfo, offset),
      instruction,
      mnemonic: instruction?.form.mnemonic ?? '',
      use: registerUse,
      data: accesses.filter(({ purpose }) => purpose === 'data').flatMap(touchOf),
      slot: accesses.find(({ purpose }) => purpose === 'stack')?.linear ?? undefined,
      interrupts: events.some(({ kind }) => kind === 'interrupt'),
      handsOver:
        events.some(({ kind }) => kind === 'task') ||
        pcEvents.some(({ kind }) => kind === 'service'),
    });
  }

  /** From `first` up to, but not including, `end`. */
  between(first: number, end: number): Note[] {
    return this.notes.filter(({ step }) => step >= first && step < end);
  }

  /** Each write to memory before a step, pushes apart. */
  stores(end: number): (Touch & { note: Note })[] {
    return this.between(0, end).flatMap((note) =>
      note.data.filter(({ write }) => write).map((touch) => ({ ...touch, note })),
    );
  }
}
