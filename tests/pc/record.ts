/** `npx tsx tests/pc/record.ts` runs board.asm on Bochs, and keeps what it printed. */
import { readFileSync, writeFileSync } from 'node:fs';
import { runOnBochs } from '../oracle/bochs';
import { assembled } from './programs';

const { bytes } = assembled(readFileSync('tests/pc/board.asm', 'utf8'), 'boot');
const answers = runOnBochs(bytes).match(/^[\w-]+=\w{4}$/gm) ?? [];
writeFileSync('tests/pc/board.expected', `${answers.join('\n')}\n`);
