/** A TASM program of about this many lines, with the mix of a lab: macros, structures, jumps and data. */
export function tasmSource(lines: number) {
  const head = `.386p
descr struc
limit dw 0
base dw 0
access db 92h
descr ends
setbase macro entry, value
  mov ax, value
  mov entry.base, ax
endm`;
  const part = (n: number) => `code${n} segment use16
  assume cs:code${n}, ds:code${n}
entry${n} descr <size${n}-1,,98h>
text${n} db 'Message ${n}', 0
part${n} proc
  push ax bx si ; keep them
  setbase entry${n}, cs
  mov si, offset text${n}
next${n}: lodsb
  or al, al
  jz done${n}
  mov es:[bx+2], al
  add bx, 2 * (size${n} and 7)
  mov eax, cr0
  jmp next${n}
done${n}: pop si bx ax
  ret
part${n} endp
size${n} = $ - entry${n}
code${n} ends`;
  const parts = Array.from({ length: Math.round(lines / 20) }, (_, n) => part(n));
  return [head, ...parts, 'end part0'].join('\n');
}
