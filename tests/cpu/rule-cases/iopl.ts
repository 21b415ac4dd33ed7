import type { RuleCases } from './case';

export default {
  'cli-sti-privilege': { ring: 1, before: "or dword [start_flags], X", code: "cli", passes: "0x1000", trips: 0, raises: "#GP(0)" },
  'flags-change-if': { ring: 3, before: "or dword [start_flags], X", code: "pushfd; xor dword [esp], 0x200; popfd", passes: "0x3000", trips: "0x2000" },
  'flags-change-iopl': { ring: 1, before: "mov word [LIMIT(GATE)], case.flip", code: "call X:.flip; .flip: push dword 0x3000; popfd", passes: "GATE", trips: "RING1_CODE" },
  'iret-enters-v86': { ring: 1, before: "mov word [LIMIT(GATE)], case.go", code: "call X:.go; .go: times 5 push dword 0; push dword STACK_TOP; push dword 0x20002; push dword RING1_CODE; push dword done - (X == GATE) * RING1_CODE * 16; iretd", passes: "GATE", trips: "RING1_CODE" },
  'v86-iopl': { ring: "v86", before: "or dword [start_flags], X", code: "pushf", passes: "0x3000", trips: "0x2000", raises: "#GP(0)" },
  'virtual-interrupt-pending': { ring: "v86", before: "mov eax, 1; mov cr4, eax; or dword [start_flags], X", code: "sti", passes: 0, trips: "0x100000", raises: "#GP(0)" },
  'vme-trap-flag': { ring: "v86", before: "mov eax, 1; mov cr4, eax", code: "push X; popf", passes: 0, trips: "0x100", raises: "#GP(0)" },
  'io-privilege': { ring: 3, before: "or dword [start_flags], X", code: "in al, 0x80", passes: "0x3000", trips: 0 },
  'io-tss-type': { ring: 3, before: "mov byte [ACCESS(MAIN_TASK)], X; mov ax, MAIN_TASK; ltr ax; %if X == 0x81; mov dword [tss + 2], KERNEL_DATA << 16 | RING0_TOP; %endif", code: "in al, 0x80", passes: "0x89", trips: "0x81", raises: "#GP(0)" },
  'io-map-base-in-tss': { ring: 3, before: "mov word [tss.map], 0x28; mov word [LIMIT(MAIN_TASK)], X; mov byte [ACCESS(MAIN_TASK)], 0x89; mov ax, MAIN_TASK; ltr ax", code: "in al, 0", passes: "0x67", trips: "0x66", raises: "#GP(0)" },
  'io-bitmap-in-tss': { ring: 3, code: "mov dx, X; in al, dx", passes: "0xFF", trips: "0x100", raises: "#GP(0)" },
  'io-bitmap': { ring: 3, before: "mov byte [io_map + 0x80 / 8], X", code: "in al, 0x80", passes: "0xFE", trips: 0x01, raises: "#GP(0)" },
  'redirection-bitmap-in-tss': { ring: "v86", before: "mov eax, 1; mov cr4, eax; mov dword [VECTOR * 4], done; mov word [tss.map], X", code: "int VECTOR", passes: "0x88", trips: "0xC8", raises: "#GP(0)" },
} satisfies RuleCases;
