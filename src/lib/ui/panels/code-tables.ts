import { disassemble } from '../../assembler/disassembler';
import { peekBytes, physicalOf } from '../../cpu/inspect';
import type { Finding } from '../../diagnosis/report';
import type { Session } from '../../debugger/session';
import { linearAddress } from '../../x86/address';
import { hex, hex16, hex8 } from '../../x86/hex';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import { syntaxTokens } from '../editor/syntax';
import { lineKey, linesOfKey } from '../debugger/highlight';
import { emptyTable, type GridRow, type GridTable } from './table';

const INSTRUCTIONS_SHOWN = 64;
const BYTES_SHOWN = 8;
const OUTPUT_SHOWN = 50_000;

export function sourceTable(
  session: Session,
  file: string,
  lines: readonly string[],
  findings: readonly Finding[],
): GridTable {
  const { debugInfo, breakpoints, currentLine } = session;
  const dialect = debugInfo.dialectOf(file);
  if (lines.length === 0) return emptyTable('Source', 'This program came without its source.');
  const current = currentLine?.file === file ? currentLine.line - 1 : undefined;
  return {
    label: `Source of ${file}`,
    columns: [
      {
        title: 'Line: choose it to set a breakpoint, with Shift for a condition',
        width: Math.max(3, String(lines.length).length + 1),
      },
      { title: 'Choose to run to the line', width: 2.25 },
      { title: 'Code' },
    ],
    count: lines.length,
    follow: current,
    rowOfKey(key) {
      const range = linesOfKey(key);
      return range && (range.file ?? debugInfo.mainFile) === file ? range.line - 1 : undefined;
    },
    row(index) {
      const source = { file, line: index + 1 };
      const isHere = (other?: typeof source): boolean =>
        other?.file === file && other.line === source.line;
      const finding = findings.find((each) => isHere(each.source));
      const breakpoint = breakpoints.find(isHere);
      const kind = breakpoint?.condition ? 'conditional' : 'breakpoint';
      return {
        key: lineKey(debugInfo, source),
        current: index === current,
        cells: [
          {
            text: String(source.line),
            breakpoint: source,
            mark: breakpoint ? kind : finding && 'finding',
            title:
              finding?.message ??
              breakpoint?.condition ??
              'Set or clear a breakpoint. Hold Shift for a condition',
          },
          { text: 'Run to here', title: `Run to line ${source.line}`, runTo: source },
          { text: lines[index], tokens: dialect && syntaxTokens(lines[index], dialect) },
        ],
      };
    },
  };
}

/** The bytes from CS:EIP on, as the processor would read them now, whatever the source meant. */
export function disassemblyTable(session: Session): GridTable {
  const { cpu } = session.machine;
  const bits = cpu.cs.big ? 32 : 16;
  const rows: GridRow[] = [];
  const limit = session.lenient ? Infinity : cpu.cs.limit;
  for (let offset = cpu.eip; rows.length < INSTRUCTIONS_SHOWN && offset <= limit;) {
    const linear = linearAddress(cpu.cs.base, offset);
    const physical = physicalOf(cpu, linear);
    if (physical === null) break;
    const bytes = Uint8Array.from(
      peekBytes(cpu, linear, MAX_INSTRUCTION_LENGTH).filter((byte) => byte !== null),
    );
    const { text, length } = disassemble(bytes, offset, bits);
    const source = session.locate(physical);
    const code = [...bytes.subarray(0, length)].map(hex8);
    const shown = code.length > BYTES_SHOWN ? [...code.slice(0, BYTES_SHOWN - 1), '…'] : code;
    const address = `${hex16(cpu.cs.selector)}:${hex(offset, bits / 4)}`;
    rows.push({
      key: source && lineKey(session.debugInfo, source),
      current: rows.length === 0,
      subject: { title: `The first byte at ${address}`, size: 1, place: { physical } },
      cells: [
        { text: address, tone: 'muted' },
        { text: shown.join(''), tone: 'muted', title: code.join(' ') },
        { text, tokens: syntaxTokens(text, 'nasm') },
      ],
    });
    offset += Math.max(1, length);
  }
  if (rows.length === 0) return emptyTable('Disassembly', 'No code can be fetched at CS:EIP.');
  return {
    label: 'Disassembly',
    columns: [
      { title: 'Address', width: bits / 4 + 7 },
      { title: 'Bytes', width: BYTES_SHOWN * 2 + 1 },
      { title: `As ${bits}-bit code` },
    ],
    count: rows.length,
    follow: 0,
    row: (index) => rows[index],
  };
}

/** The end of what was written to port E9h. */
export function outputTable({ machine }: Session): GridTable {
  const text = machine.debugOutput.slice(-OUTPUT_SHOWN);
  if (!text) return emptyTable('Output', 'Bytes written to port E9h show here.');
  const lines = text.replace(/\n$/, '').split('\n');
  return {
    label: 'Output of port E9h',
    columns: [{ title: 'Text' }],
    count: lines.length,
    follow: lines.length - 1,
    row: (index) => ({ cells: [{ text: lines[index] }] }),
  };
}
