/** Writes the result of a run as text for a person to read. */
import { counted } from '../lib/base/plural';
import type { DebugInfo } from '../lib/debugger/debug-info';
import type { ChainLink } from '../lib/diagnosis/report';
import { exceptionText } from '../lib/x86/exceptions';
import { decimal } from '../lib/x86/hex';
import { describeFindings } from './finding-text';
import type { ReportedLine, RunReport } from './run-report';

const EXCEPTIONS_SHOWN = 5;
const WRITERS_SHOWN = 8;
/** The findings which say that a run cannot get any further. */
const STALLS = ['repeating-fault', 'handler-changes-nothing', 'endless-wait', 'unhandled-fault'];

function at({ file, line }: Partial<ReportedLine> = {}): string {
  return line ? `${file}:${line}: ` : '';
}

/** A higher limit is offered only if it could help. */
function stillRunning({ stoppedAt, findings, chain }: RunReport, count: string): string {
  const { file, line } = stoppedAt;
  if (chain.length > 0 || findings.some(({ id }) => STALLS.includes(id))) {
    return line
      ? `The program is stuck. It was stopped after ${count}, at ${file}:${line}.`
      : `The program is stuck. It was stopped after ${count}.`;
  }
  return line
    ? `The program was still running after ${count}, at ${file}:${line}. --max-steps sets the limit.`
    : `The program was still running after ${count}. --max-steps sets the limit.`;
}

function ending(report: RunReport): string {
  const { end, exitCode, steps } = report;
  const count = counted(steps, 'step', 'steps', decimal(steps));
  return {
    exit: `The program exited with code ${exitCode} after ${count}.`,
    halt: `The processor halted after ${count}.`,
    shutdown: `The machine shut down after ${count}.`,
    'step-limit': stillRunning(report, count),
    'waiting-for-key': `The program is waiting for a key after ${count}. --keys types some.`,
  }[end];
}

/** Later links mostly fail for the reasons of the first, so only that one shows its causes. */
function describeLink(link: ChainLink, index: number): string[] {
  return [
    `  ${index === 0 ? at(link.source) : ''}${link.title}: ${link.message}`,
    ...(link.errorCodeMeaning ? [`    Error code: ${link.errorCodeMeaning}`] : []),
    ...(index === 0 ? link.causes : []).flatMap(({ what, writers }) => [
      `    Where this came from: ${what}`,
      ...writers.slice(0, WRITERS_SHOWN).map(({ text }) => `      ${text}`),
    ]),
  ];
}

function describeExceptions({ exceptions }: RunReport): string[] {
  const lines = exceptions.slice(0, EXCEPTIONS_SHOWN).map((exception) => {
    const title = exceptionText(exception.vector, exception.errorCode);
    return `  ${at(exception)}${title}: ${exception.message}`;
  });
  return exceptions.length > EXCEPTIONS_SHOWN ? [...lines, '  and more: --json lists them'] : lines;
}

function section(title: string, lines: string[]): string {
  return lines.length > 0 ? `\n${title}\n${lines.join('\n')}\n` : '';
}

/** `output` is what the program itself showed, and `remarks` is what Ringside has to say. */
export function describeRun(
  report: RunReport,
  debugInfo: DebugInfo,
): { output: string; remarks: string } {
  const screen = report.screen
    .map((row) => row.trimEnd())
    .join('\n')
    .trimEnd();
  const parts = [screen, report.debugOutput].filter((text) => text !== '');
  const faults =
    report.chain.length > 0
      ? section('What the processor did:', report.chain.flatMap(describeLink))
      : section('Exceptions:', describeExceptions(report));
  const lacking = report.unsupported.map(({ name }) => `  ${name}`);
  return {
    output: parts.map((text) => (text.endsWith('\n') ? text : `${text}\n`)).join(''),
    remarks:
      `${ending(report)}\n${faults}` +
      section('Not supported by this PC:', lacking) +
      section('Likely mistakes:', describeFindings(report.findings, debugInfo)),
  };
}
