/** Obstacles in the page of an access, and in the bytes that it reaches. */
import * as page from '../../../../src/lib/x86/page-entry';
import { FRAME_TWIN, MEMORY_SIZE, ROM } from '../paged-memory';
import { changePage, reloadAsSupervisor, relocate } from './edits';
import {
  isFetch,
  isMovable,
  isPaged,
  isSystem,
  type Access,
  type Obstacle,
  type Obstacles,
  type Scene,
} from './scene';

/** No example uses this page or the next, so they can be changed without a flush of the TLB. */
const SPARE_PAGE = 0x1a000;

const canRelocate = (access: Access) => isMovable(access) || access.purpose === 'tss';

function remap(scene: Scene, linear: number, change: (entry: number) => number) {
  changePage(scene, linear, change);
  reloadAsSupervisor(scene.cpu, linear);
}

const withPage = (change: (entry: number, scene: Scene) => number): Obstacle => ({
  suits: isPaged,
  place(scene) {
    let { linear } = scene.access;
    if (canRelocate(scene.access)) {
      linear = SPARE_PAGE | (linear & page.PAGE_OFFSET);
      relocate(scene, linear);
    }
    remap(scene, linear, (entry) => change(entry, scene));
  },
});

export const IN_PAGES: Obstacles = {
  // It is dirty, so that the TLB would let ring 0 write there at once.
  'a supervisor page': withPage((entry) => (entry | page.PAGE_DIRTY) & ~page.PAGE_USER),
  'a read-only page': withPage((entry) => entry & ~page.PAGE_WRITABLE),
  'a page that is not dirty': withPage((entry) => entry & ~page.PAGE_DIRTY),
  'an absent page': withPage((entry) => entry & ~page.PAGE_PRESENT),
  'another frame': withPage((entry) => entry ^ FRAME_TWIN),
  'ROM, or no memory': withPage(
    (entry, { choose }) => (entry & page.PAGE_OFFSET) | choose([ROM, MEMORY_SIZE]),
  ),
  'a TLB miss': { suits: () => true, place: ({ cpu, access }) => cpu.tlb.flushPage(access.linear) },
  'the end of the page': {
    suits: canRelocate,
    place(scene) {
      const { size } = scene.access;
      const nextPage = SPARE_PAGE + page.PAGE_SIZE;
      relocate(scene, nextPage - scene.choose([...new Set([0, 1, size - 1, size])]));
      // The RAM that follows still has the right bytes, to tempt a fast route that reads on.
      remap(scene, nextPage, (entry) => entry ^ FRAME_TWIN);
      reloadAsSupervisor(scene.cpu, SPARE_PAGE);
    },
  },
  'the start of a page with fewer rights': {
    suits: (access) => isPaged(access) && isMovable(access),
    place(scene) {
      const nextPage = SPARE_PAGE + page.PAGE_SIZE;
      const rights = [page.PAGE_USER, ...(scene.access.write ? [page.PAGE_WRITABLE] : [])];
      relocate(scene, nextPage);
      remap(scene, nextPage, (entry) => entry & ~scene.choose(rights));
      reloadAsSupervisor(scene.cpu, SPARE_PAGE);
    },
  },

  'a write that reaches into it': {
    suits: (access) => !access.write,
    place({ cpu, access, choose, write }) {
      const address = Math.max(access.physical + choose([-3, access.size - 1]), 0);
      write(address, 4, cpu.memory.read(address, 4) ^ 0x08000008);
    },
  },
  'a snapshot that brings back other bytes': {
    suits: (access) => isFetch(access) || isSystem(access),
    place({ comparison, cpu, access, run }) {
      const [state, memory] = [cpu.snapshot(), comparison.takeSnapshot()];
      cpu.memory.write(access.physical, 1, cpu.memory.read(access.physical, 1) ^ 1);
      cpu.run(run.steps);
      cpu.memory.restore(memory);
      comparison.rewind(state);
    },
  },
  'a watch': {
    suits: (access) => access.write,
    place({ run, access, choose }) {
      const start = access.physical + choose([0, access.size - 1]);
      run.watch = { start, length: 1, stops: choose([false, true]) };
    },
  },
  'a watch at the edge of a guarded line': {
    suits: (access) => access.write && isMovable(access),
    place(scene) {
      const { size } = scene.access;
      const line = SPARE_PAGE + 0x200;
      // The access is the first of its line, or the last of the line before.
      const isFirst = scene.choose([true, false]);
      relocate(scene, isFirst ? line : line - size);
      scene.run.watch = { start: isFirst ? line + size - 1 : line - size, length: 1, stops: false };
    },
  },
  'a breakpoint': {
    suits: isFetch,
    place({ run, access }) {
      run.breakpoints = [access.physical];
    },
  },
};
