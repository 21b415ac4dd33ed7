import { assembleText } from '../../src/lib/assembler/assemble';
import type { Dialect } from '../../src/lib/assembler/program';
import { RUNAWAYS } from '../assembler/nasm/runaways';
import { inSegment } from '../assembler/tasm/programs';
import * as tasm from '../assembler/tasm/runaways';
import { median, timed, type Measure } from './measure';
import { tasmSource } from './tasm-source';

const RUNS = 9;
const LINES_IN_ROUTINE = 20;

/** Routines with short and near jumps both ways, macro calls, label arithmetic and data. */
function nasmSource(lines: number) {
  const count = lines / LINES_IN_ROUTINE;
  const routine = (n: number) => `routine${n}:
        push ebx                ; a comment
        mov esi, text${n}
        mov eax, [table${n} + ecx*4]
.next:  lodsb
        test al, al
        jz .done
        cmp al, ${n % 200}
        ja routine${Math.min(n + 4, count - 1)}
        PUT al, COLUMN(${n % 80})
        add edi, LENGTH${n}
        loop .next
        call routine${(n * 7) % count}
        jmp .next
.done:  pop ebx
        ret
text${n}: db "Routine number ${n}", 13, 10, 0
LENGTH${n} equ $ - text${n}
table${n}: dd routine${n}, (table${n} - $$) >> 4, 0x1234
        dw LENGTH${n} & 0xFF, 0`;
  const head =
    'bits 32\n%define COLUMN(x) ((x) * 2)\n%macro PUT 2\nmov [edi + %2], %1\ninc edi\n%endmacro';
  return [head, ...Array.from({ length: count }, (_, n) => routine(n))].join('\n');
}

function assemblyTime(source: string, dialect: Dialect) {
  const once = () => {
    const { program, diagnostics } = assembleText(source, { dialect });
    if (!program) throw new Error(diagnostics[0].message);
  };
  return median(Array.from({ length: RUNS }, () => timed(once)));
}

export default async function measure(): Promise<Measure[]> {
  const measures: Measure[] = [];
  for (const [dialect, source] of [
    ['nasm', nasmSource],
    ['tasm', tasmSource],
  ] as const) {
    const small = assemblyTime(source(2000), dialect);
    const large = assemblyTime(source(20_000), dialect);
    measures.push(
      { name: `Assemble 2,000 ${dialect} lines`, value: small, unit: 'ms', atMost: 100 },
      {
        name: `Assemble 20,000 ${dialect} lines, against 2,000`,
        value: large / small,
        unit: '×',
        atMost: 12,
      },
    );
  }
  const runaways = {
    nasm: RUNAWAYS.map(([, source]) => source),
    tasm: [...tasm.RUNAWAYS.map(([source]) => source), ...tasm.SLOW_RUNAWAYS].map((source) =>
      inSegment(source),
    ),
  };
  for (const dialect of ['nasm', 'tasm'] as const) {
    const refuse = (source: string) => {
      if (assembleText(source, { dialect }).program) throw new Error('A runaway was assembled.');
    };
    measures.push({
      name: `Slowest refusal of a ${dialect.toUpperCase()} source past a limit`,
      value: Math.max(...runaways[dialect].map((source) => timed(() => refuse(source)))),
      unit: 'ms',
      atMost: 1000,
    });
  }
  return measures;
}
