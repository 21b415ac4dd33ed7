import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Program } from '../lib/assembler/program';
import { codePageFor } from '../lib/assembler/source/string-bytes';
import { binaryKindOf, binaryProgram } from '../lib/debugger/binary-program';
import { Session } from '../lib/debugger/session';
import { keystrokesOf } from '../lib/pc/devices/keys';
import { LoadError } from '../lib/pc/loaders';
import { CODE_PAGES, type CodePage } from '../lib/x86/code-pages';
import { EXIT_FAILURE, UsageError } from './exit-status';
import { readInput } from './files';
import { runReport } from './run-report';
import { describeRun } from './run-text';
import { describeViolations, violationReport } from './run-violations';
import { addSourceOptions, assembleFile, type SourceFlags } from './source';

const DEFAULT_MAX_STEPS = 2_000_000_000;
const SOURCE_NAME = /\.(asm|nasm|s|inc|txt)$/i;

interface RunFlags extends SourceFlags {
  json?: boolean;
  maxSteps: number;
  repairs: boolean;
  keys?: string;
  disk?: string;
  rom?: boolean;
  lenient?: boolean;
  codePage?: CodePage;
}

function parseSteps(text: string): number {
  const steps = Number(text.replace(/(?<=\d)[_,](?=\d{3})/g, ''));
  if (text.trim() !== '' && Number.isSafeInteger(steps) && steps >= 0) return steps;
  throw new InvalidArgumentError('It must be a whole number, such as 5000000 or 5e6.');
}

function checkKeys(text: string): string {
  try {
    keystrokesOf(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError((error as RangeError).message);
  }
}

/** Reads a binary file, or assembles a source. It gives undefined for a source with errors. */
function openProgram(path: string, flags: RunFlags): Program | undefined {
  const bytes = readInput(path);
  const kind = flags.rom ? 'rom' : flags.kind;
  if (!SOURCE_NAME.test(path)) {
    const binaryKind = kind ?? binaryKindOf(path, bytes);
    if (binaryKind) return binaryProgram(path, bytes, binaryKind);
  }
  const { program, diagnostics } = assembleFile(path, { ...flags, kind }, bytes);
  if (!program && flags.json) console.log(JSON.stringify({ diagnostics }, null, 2));
  return program;
}

function start(program: Program, flags: RunFlags): Session {
  const disk = flags.disk === undefined ? undefined : readInput(flags.disk);
  const codePage = flags.codePage ?? codePageFor(Object.values(program.files).join(''));
  try {
    return new Session(program, { keys: flags.keys, disk, codePage, lenient: flags.lenient });
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    throw new UsageError(`cannot run ${program.mainFile}. ${error.message}`);
  }
}

function run(path: string, flags: RunFlags): void {
  const program = openProgram(path, flags);
  if (!program) {
    process.exitCode = EXIT_FAILURE;
    return;
  }
  const session = start(program, flags);
  session.run(flags.maxSteps, { kind: 'end' });
  const report = runReport(session, { repairs: flags.repairs });
  if (flags.json) console.log(JSON.stringify({ ...report, ...violationReport(session) }, null, 2));
  else {
    const { output, remarks } = describeRun(report, session.debugInfo);
    process.stdout.write(output);
    process.stderr.write(remarks + describeViolations(session, report.chain));
  }
  if (report.end === 'shutdown' || report.end === 'step-limit') process.exitCode = EXIT_FAILURE;
}

export function addRunCommand(cli: Command): void {
  const codePage = new Option('--code-page <name>', "the screen's characters (default: detected)");
  const command = cli
    .command('run')
    .description('run a source, a .com, an .exe or a disk image')
    .argument('<program>')
    .option('--json', 'print the result as one JSON object')
    .option('--max-steps <n>', 'stop after this many instructions', parseSteps, DEFAULT_MAX_STEPS)
    .option('--no-repairs', 'try no repairs, so that a crash is reported sooner')
    .option('--keys <text>', 'type this; \\n is Enter, \\e is Esc, {ArrowUp} is a key', checkKeys)
    .option('--disk <image>', 'attach a hard disk; the file is never written')
    .option('--rom', 'map a 64 or 128 KB program as the BIOS, and start at the reset vector')
    .option('--lenient', 'go on past the checks that DOSBox skips, and list each violation')
    .addOption(codePage.choices(CODE_PAGES));
  addSourceOptions(command).action(run);
}
