/** Obstacles in the segment of an access: its limit, its type, and where it lies. */
import { EBX, EDI, ESI, ESP } from '../../../../src/lib/cpu/state/registers';
import type { SegmentState } from '../../../../src/lib/cpu/state/segment-register';
import { KIND_DOWN_CONFORMING, KIND_READ_WRITE } from '../../../../src/lib/x86/descriptor';
import { BIG } from '../paged-memory';
import { changeRegister, changeSegment, movedBy } from './edits';
import {
  isData,
  isFetch,
  isMovable,
  isSystem,
  nearEnds,
  type Obstacles,
  type Scene,
} from './scene';

const flipAttribute = (bit: number) => (scene: Scene) =>
  changeSegment(scene, ({ attributes }) => ({ attributes: attributes ^ bit }));

/** Where offsets end: at 4 GB, at 64 KB, and at the top of a small expand-down segment. */
const EDGES_OF_OFFSETS = [
  [0, false],
  [0x10000, false],
  [0x10000, true],
] as const;

export const IN_SEGMENTS: Obstacles = {
  'the limit': {
    suits: (access) => !isSystem(access),
    place(scene) {
      const limit = (scene.access.offset! + nearEnds(scene)) >>> 0;
      changeSegment(scene, () => ({ limit }));
    },
  },
  'the limit of its table': {
    suits: isSystem,
    place(scene) {
      const { cpu, access } = scene;
      const last = access.linear + nearEnds(scene);
      const cut = ({ base }: { base: number }) => ({ limit: (last - base) & 0xffff });
      const isIn = ({ base, limit }: SegmentState) => (access.linear - base) >>> 0 <= limit;
      if (access.purpose === 'tss') changeRegister(cpu.tr, cut);
      else if (access.purpose === 'idt') cpu.idtr = { ...cpu.idtr, ...cut(cpu.idtr) };
      else if (cpu.ldtr.usable && isIn(cpu.ldtr)) changeRegister(cpu.ldtr, cut);
      else cpu.gdtr = { ...cpu.gdtr, ...cut(cpu.gdtr) };
    },
  },
  'an expand-down limit': {
    suits: isData,
    place(scene) {
      const limit = (scene.access.offset! - scene.choose([0, 1])) >>> 0;
      changeSegment(scene, (old) => ({ limit, attributes: old.attributes | KIND_DOWN_CONFORMING }));
    },
  },
  'no right to read or write': { suits: isData, place: flipAttribute(KIND_READ_WRITE) },
  'the other size': { suits: (access) => !isSystem(access), place: flipAttribute(BIG) },
  'a null segment': {
    suits: (access) => isMovable(access) && access.segment!.register !== 'ss',
    place: ({ cpu, access }) => cpu[access.segment!.register].loadUnusable(0),
  },
  'the bytes of another access': {
    suits: (access) => isMovable(access) && access.write,
    place(scene) {
      const { access, accesses, choose } = scene;
      // The latest access of each purpose: the next instruction, a descriptor, the source of a copy.
      const others = new Map(
        accesses.filter((each) => !each.write).map((each) => [each.purpose, each]),
      );
      const { linear, size } = choose([...others.values()]);
      const start = linear + choose([...new Set([1 - access.size, 0, size - 1])]);
      changeSegment(scene, movedBy(start - access.linear));
    },
  },
  'offsets that wrap': {
    suits: isData,
    place(scene) {
      const { cpu, access, choose } = scene;
      const [edge, isExpandDown] = choose(EDGES_OF_OFFSETS);
      const distance = edge - choose([...new Set([0, 1, access.size])]) - access.offset!;
      for (const register of [EBX, ESP, ESI, EDI]) cpu.words[register] += distance;
      for (const segment of [cpu.ds, cpu.es, cpu.ss]) {
        changeRegister(segment, (old) => ({ ...movedBy(-distance)(old), limit: 0xffffffff }));
      }
      if (!isExpandDown) return;
      changeSegment(scene, ({ attributes }) => ({
        limit: 0x100,
        attributes: (attributes | KIND_DOWN_CONFORMING) & ~BIG,
      }));
    },
  },
  'an instruction pointer that wraps': {
    suits: isFetch,
    place({ cpu, access, choose }) {
      const distance = choose([0, 0x10000]) - choose([0, 1, access.size]) - access.offset!;
      cpu.eip = (cpu.eip + distance) >>> 0;
      changeRegister(cpu.cs, (old) => ({ ...movedBy(-distance)(old), limit: 0xffffffff }));
    },
  },
};
