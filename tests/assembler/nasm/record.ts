/**
 * Records what the installed NASM makes of every case: `npx tsx tests/assembler/nasm/record.ts`.
 * It also shows the first line on which our bytes differ.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../../src/lib/assembler/diagnostics';
import { spanAt } from '../../../src/lib/assembler/program';
import { digest, FILES, nasmCases } from './cases';

function showDifference(name: string, source: string, expected: Buffer) {
  const { program, diagnostics } = assembleText(source, {
    dialect: 'nasm',
    readFile: (file) => FILES[file],
  });
  if (!program) return console.log(name, diagnostics.map(formatDiagnostic).join('\n'));
  if (expected.equals(program.bytes)) return;
  const at = expected.findIndex((byte, index) => byte !== program.bytes[index]);
  const line = source.split('\n')[(spanAt(program, at)?.line ?? 0) - 1];
  const near = (bytes: Uint8Array) => Buffer.from(bytes.subarray(at, at + 8)).toString('hex');
  console.log(`${name}: byte ${at} is ${near(program.bytes)}, not ${near(expected)}: ${line}`);
}

const folder = mkdtempSync(join(tmpdir(), 'ringside-nasm-'));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
const recorded: Record<string, string> = {};
for (const [name, source] of nasmCases()) {
  writeFileSync(join(folder, 'main.asm'), `${source}\n`);
  const run = spawnSync('nasm', ['-w-all', 'main.asm', '-o', 'main.bin'], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (run.error) throw run.error;
  if (run.status === 0) {
    const bytes = readFileSync(join(folder, 'main.bin'));
    recorded[name] = digest(bytes);
    showDifference(name, source, bytes);
  } else {
    recorded[name] = 'refused';
    if (!name.startsWith('sections')) console.log(`${name}: ${run.stderr}`);
  }
}
rmSync(folder, { recursive: true });
writeFileSync(new URL('recorded.json', import.meta.url), `${JSON.stringify(recorded, null, 2)}\n`);
