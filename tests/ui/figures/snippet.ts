import { assembleText } from '../../../src/lib/assembler/assemble';
import { Session } from '../../../src/lib/debugger/session';

/**
 * A machine in real mode that has run `setup` and is about to run `line`, which is at 7D00h. DS, ES
 * and SS are 0, SP is 7000h, interrupts are off, and the label `there` is at 7D40h.
 */
export function sessionBefore(setup: string, line: string) {
  const { program, diagnostics } = assembleText(
    `bits 16
     org 0x7C00
     cli
     xor ax, ax
     mov ds, ax
     mov es, ax
     mov ss, ax
     mov esp, 0x7000
     ${setup}
     jmp here
     times 0x100 - ($ - $$) db 0
     here: ${line}
     times 0x140 - ($ - $$) nop
     there: hlt
     times 510 - ($ - $$) db 0
     dw 0xAA55`,
  );
  if (!program) throw new Error(JSON.stringify(diagnostics));
  const session = new Session(program);
  if (session.run(1000, { kind: 'label', label: 'here' }) !== 'goal')
    throw new Error(`"${setup}" does not end.`);
  return session;
}
