/** The package's library. docs/library.md says which members later releases keep. */
export { assemble, assembleText } from './lib/assembler/assemble';
export { decodeSource } from './lib/assembler/source/decode';
export { Session } from './lib/debugger/session';
export { diagnose } from './lib/diagnosis/diagnose';
export { lastWriter, valueHistory } from './lib/diagnosis/provenance';
export { Machine } from './lib/pc/machine';

export type { AssembleOptions, Assembly } from './lib/assembler/assemble';
export type { Diagnostic } from './lib/assembler/diagnostics';
export type { Program, SourceLine } from './lib/assembler/program';
export type { DecodedSource } from './lib/assembler/source/decode';
export type { Edit } from './lib/debugger/edits';
export type { Goal } from './lib/debugger/goals';
export type { Violation } from './lib/debugger/violations';
export type { Diagnosis, Finding, ValueLocation, Writer } from './lib/diagnosis/report';
export type { MachineOptions } from './lib/pc/machine';
