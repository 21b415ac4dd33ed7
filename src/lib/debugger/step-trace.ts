import type { Bits, SourceLine } from '../assembler/program';
import type { RegisterUse } from '../cpu/state/registers';
import type { TraceEvent } from '../cpu/trace';
import type { PcEvent } from '../pc/events';
import type { Machine } from '../pc/machine';
import { type Address, linearAddress } from '../x86/address';
import type { SourceMap } from './source-map';

/** One observed step: an instruction, one round of a REP, or the delivery of an interrupt. */
export interface StepTrace {
  /** The position before the step. The next five fields are also as they were before it. */
  step: number;
  cs: number;
  eip: number;
  linear: Address;
  /** Undefined when the instruction's page is not mapped. */
  physical: Address | undefined;
  bits: Bits;
  source: SourceLine | undefined;
  /** Empty when the machine has ended. */
  events: TraceEvent[];
  pcEvents: PcEvent[];
  registerUse: RegisterUse;
}

/** Takes one step, and reports it. */
export function observeStep(machine: Machine, sourceMap: SourceMap): StepTrace {
  const { cpu, pics } = machine;
  const physical = machine.codeAddress;
  const trace: StepTrace = {
    step: cpu.steps,
    cs: cpu.cs.selector,
    eip: cpu.eip,
    linear: linearAddress(cpu.cs.base, cpu.eip),
    physical,
    bits: cpu.cs.big ? 32 : 16,
    source: physical === undefined ? undefined : sourceMap.lineAt(physical),
    events: [],
    pcEvents: [],
    registerUse: { read: 0, written: 0, addressing: 0 },
  };
  if (machine.end) return trace;
  cpu.trace = trace.events;
  machine.events = trace.pcEvents;
  pics.listener = (event) => trace.pcEvents.push(event);
  machine.step();
  trace.registerUse = cpu.registerUse;
  cpu.trace = machine.events = null;
  pics.listener = undefined;
  return trace;
}
