import type { RuleCases } from './case';

export default {
  'tss-privilege': { ring: 3, before: "mov byte [ACCESS(TASK)], X", code: "jmp TASK:0", passes: "0xE9", trips: "0x89", raises: "#GP(0058)" },
  'link-in-gdt': { before: "or word [start_flags], 0x4000; mov byte [ACCESS(TASK)], 0x8B; mov word [tss], X", code: "iretd", passes: "TASK", trips: "TASK + 4", raises: "#TS(005C)" },
  'link-type': { before: "or word [start_flags], 0x4000; mov byte [ACCESS(TASK)], 0x8B; mov word [tss], X", code: "iretd", passes: "TASK", trips: "TASK_GATE", raises: "#TS(0060)" },
  'tss-limit': { before: "mov word [LIMIT(TASK)], X", code: "jmp TASK:0", passes: "0x67", trips: "0x66", raises: "#TS(0058)" },
  'old-tss-limit': { before: "mov word [LIMIT(MAIN_TASK)], X; mov byte [ACCESS(MAIN_TASK)], 0x89; mov ax, MAIN_TASK; ltr ax", code: "jmp TASK:0", passes: "0x5F", trips: "0x5E", raises: "#TS(0038)" },
  'task-ldt-in-gdt': { before: "mov word [task.ldt], X", code: "jmp TASK:0", passes: "LOCAL", trips: "LOCAL + 4", raises: "#TS(006C)" },
  'task-ldt-type': { before: "mov word [task.ldt], X", code: "jmp TASK:0", passes: "LOCAL", trips: "DATA", raises: "#TS(0048)" },
  'task-ldt-present': { before: "mov word [task.ldt], LOCAL; mov byte [ACCESS(LOCAL)], X", code: "jmp TASK:0", passes: "0x82", trips: 0x02, raises: "#TS(0068)" },
  'task-stack-not-null': { before: "mov word [task.ss], X", code: "jmp TASK:0", passes: "DATA", trips: 0, raises: "#TS(0)" },
  'task-stack-type': { before: "mov word [task.ss], X", code: "jmp TASK:0", passes: "DATA", trips: "CODE", raises: "#TS(0040)" },
  'task-stack-dpl': { before: "mov word [task.ss], X", code: "jmp TASK:0", passes: "DATA", trips: "USER_DATA", raises: "#TS(0030)" },
  'task-stack-rpl': { before: "mov word [task.ss], X", code: "jmp TASK:0", passes: "DATA", trips: "DATA + 3", raises: "#TS(0048)" },
  'task-data-type': { before: "mov word [task.ds], X", code: "jmp TASK:0", passes: "CODE", trips: "GATE", raises: "#TS(0050)" },
  'task-data-privilege': { before: "mov word [task.ds], X", code: "jmp TASK:0", passes: "DATA", trips: "DATA + 3", raises: "#TS(0048)" },
  'task-code-not-null': { before: "mov word [task.cs], X", code: "jmp TASK:0", passes: "CODE", trips: 0, raises: "#TS(0)" },
  'task-code-type': { before: "mov word [task.cs], X", code: "jmp TASK:0", passes: "CODE", trips: "DATA", raises: "#TS(0048)" },
  'task-code-dpl': { before: "mov word [task.cs], X", code: "jmp TASK:0", passes: "CODE", trips: "USER_CODE - 3", raises: "#TS(0028)" },
  'task-conforming-privilege': { before: "mov word [task.cs], CODE; mov byte [ACCESS(CODE)], X", code: "jmp TASK:0", passes: "0x9E", trips: "0xBE", raises: "#TS(0040)" },
} satisfies RuleCases;
