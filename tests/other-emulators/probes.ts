/** Programs that each break one rule, and then report what the emulator did about it. */
import { readFileSync } from 'node:fs';
import { assembleText } from '../../src/lib/assembler/assemble';
import { RULES } from '../../src/lib/cpu/rules';
import { assembleWorld } from '../cpu/in-ring';
import { programOf, RULE_CASES } from '../cpu/rule-cases';
import type { RuleCase } from '../cpu/rule-cases/case';
import { VARIANTS } from './variants';

const REPORT = readFileSync(new URL('report.inc', import.meta.url), 'utf8');
const SECTOR = 512;

export interface Probe {
  /** The rule's id, and for a variant also a colon and its name. */
  name: string;
  rule: string;
  ruleCase: RuleCase;
}

const raisesFault = (rule: string) => RULES.find(({ id }) => id === rule)!.fault !== null;

/** The failing case of every rule that raises a fault, each followed by its variants. */
export const PROBES: Probe[] = RULE_CASES.filter(([rule]) => raisesFault(rule)).flatMap(
  ([rule, ruleCase]) => [
    { name: rule, rule, ruleCase },
    ...Object.entries(VARIANTS[rule] ?? {}).map(([name, variant]) => ({
      name: `${rule}: ${name}`,
      rule,
      ruleCase: { ...variant, passes: 0, trips: 0 },
    })),
  ],
);

/** The probe as it lies in memory from 7E00h on, and the address at which it starts. */
function body({ ruleCase }: Probe, defines = '') {
  const { program, symbol } = assembleWorld(
    ...programOf(ruleCase, ruleCase.trips),
    `${defines}\n${REPORT}`,
  );
  return { bytes: program.bytes.subarray(SECTOR), entry: symbol('install') };
}

function withLoader(kind: 'boot' | 'com', loader: string, bytes: Uint8Array) {
  const { program } = assembleText(loader, { dialect: 'nasm', kind });
  return Uint8Array.from([...program!.bytes, ...bytes]);
}

export function bootImageOf(probe: Probe): Uint8Array {
  const { bytes, entry } = body(probe);
  const loader = `
        org 0x7C00
        xor ax, ax
        mov es, ax
        mov ax, 0x200 + ${Math.ceil(bytes.length / SECTOR)}
        mov bx, 0x7E00
        mov cx, 2
        mov dh, 0
        int 0x13
        jmp 0:${entry}
        times 510 - ($ - $$) db 0
        dw 0xAA55`;
  return withLoader('boot', loader, bytes);
}

/** DOSBox loads a program below 2000h, so the memory that the probe uses belongs to it. */
export function comFileOf(probe: Probe): Uint8Array {
  const { bytes, entry } = body(probe, '%define DOS');
  const loader = `
        org 0x100
        xor ax, ax
        mov es, ax
        mov si, body
        mov di, 0x7E00
        mov cx, ${bytes.length}
        rep movsb
        jmp 0:${entry}
body:`;
  return withLoader('com', loader, bytes);
}
