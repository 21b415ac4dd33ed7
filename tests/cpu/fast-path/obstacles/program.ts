/** Obstacles that the program itself puts in its way, with instructions that run just before. */
import { FLAG_DF } from '../../../../src/lib/x86/eflags';
import { bytesOf, FRAME_TWIN } from '../paged-memory';
import { changePage } from './edits';
import { isData, isPaged, isSystem, type Obstacle, type Obstacles, type Scene } from './scene';

const TABLE_POINTER = 0x3410;
/** Pages this far apart share a place in the TLB. */
const TLB_REACH = 0x400000;

function runFirst({ cpu, run, write }: Scene, code: string, steps = code.split('\n').length) {
  const bytes = bytesOf(code);
  cpu.eip = (cpu.eip - bytes.length) >>> 0;
  bytes.forEach((byte, index) => write((cpu.cs.base + cpu.eip + index) >>> 0, 1, byte));
  run.steps += steps;
}

const loadTable = (register: 'gdtr' | 'idtr', purpose: string, mnemonic: string): Obstacle => ({
  suits: (access) => access.purpose === purpose,
  place(scene) {
    const { base, limit } = scene.cpu[register];
    const isShort = scene.choose([false, true]);
    scene.write(TABLE_POINTER, 2, isShort ? scene.access.linear - base : limit);
    scene.write(TABLE_POINTER + 2, 4, isShort ? base : base ^ FRAME_TWIN);
    runFirst(scene, `${mnemonic} [${TABLE_POINTER}]`);
  },
});

/** They assume flat 32-bit segments. Outside ring 0, most of them only fault. */
export const BY_THE_PROGRAM: Obstacles = {
  LGDT: loadTable('gdtr', 'descriptor', 'lgdt'),
  LIDT: loadTable('idtr', 'idt', 'lidt'),
  LLDT: {
    suits: (access) => access.purpose === 'descriptor',
    place(scene) {
      const { selector } = scene.cpu.ldtr;
      scene.cpu.eax = scene.choose([0, selector + 8]);
      runFirst(scene, 'lldt ax');
    },
  },
  'a remapped page that leaves the TLB': {
    suits: (access) => isPaged(access) && !isData(access),
    place(scene) {
      changePage(scene, scene.access.linear, (entry) => entry ^ FRAME_TWIN);
      scene.cpu.edi = scene.access.linear;
      const ways = ['invlpg [edi]', 'mov eax, cr3\nmov cr3, eax', `mov al, [edi + ${TLB_REACH}]`];
      runFirst(scene, scene.choose(ways));
    },
  },
  'a store': {
    suits: (access) => !isData(access),
    place(scene) {
      const { cpu, access, choose } = scene;
      cpu.eax = 0x48484848;
      cpu.edi = access.linear + choose([-3, access.size - 1]);
      runFirst(scene, choose(['mov [edi], eax', 'xor [edi], eax', 'xchg [edi], eax']));
    },
  },
  'a block store': {
    suits: isSystem,
    place(scene) {
      const { cpu, access, choose } = scene;
      cpu.systemFlags &= ~FLAG_DF;
      cpu.eax = 0;
      cpu.ecx = 4;
      cpu.edi = access.linear - 4;
      cpu.esi = cpu.edi ^ FRAME_TWIN;
      runFirst(scene, choose(['rep stosd', 'rep movsd']), cpu.ecx);
    },
  },
};
