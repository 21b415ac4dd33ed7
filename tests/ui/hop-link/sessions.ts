import { assemble } from '../../../src/lib/assembler/assemble';
import { Session } from '../../../src/lib/debugger/session';

export function sessionOf(source: string) {
  const readFile = () => new TextEncoder().encode(`org 0x100\n${source}\n`);
  return new Session(assemble({ main: 'main.asm', readFile }).program);
}
