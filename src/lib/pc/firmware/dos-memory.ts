/**
 * DOS's memory: a chain of blocks, each behind a paragraph that describes it (its MCB). The chain
 * is kept only in the guest's memory, so a program can walk it, and can damage it.
 */
import type { ServiceCall, Service } from './call';
import { wordBytes } from './data-area';
import {
  BLOCKS_DESTROYED,
  returnError,
  INVALID_BLOCK,
  INVALID_FUNCTION,
  NOT_ENOUGH_MEMORY,
  returnSuccess,
} from './dos-errors';

/** The letters M and Z. */
const MORE_FOLLOW = 0x4d;
const LAST = 0x5a;
export const FREE = 0;
const BEST_FIT = 1;
const LAST_FIT = 2;
/** The top two bits of a strategy choose upper memory, which this PC lacks. */
const FIT = 0x3f;

interface MemoryBlock {
  /** The block's own segment, one above that of its MCB. */
  segment: number;
  /** The PSP of the program that has it. */
  owner: number;
  /** In paragraphs. */
  size: number;
  last: boolean;
}

/** The start of a block's MCB. */
export function headerBytes({ owner, size, last }: Omit<MemoryBlock, 'segment'>): number[] {
  return [last ? LAST : MORE_FOLLOW, ...wordBytes(owner, size)];
}

function readBlock(call: ServiceCall, segment: number): MemoryBlock | undefined {
  const header = (segment - 1) * 16;
  const mark = segment > 0 && segment <= 0xffff && call.read(header);
  if (mark !== MORE_FOLLOW && mark !== LAST) return undefined;
  const [owner, size] = [1, 3].map((offset) => call.read(header + offset, 2));
  return { segment, owner, size, last: mark === LAST };
}

function writeBlock(call: ServiceCall, block: MemoryBlock): void {
  call.writeBytes((block.segment - 1) * 16, headerBytes(block));
}

const following = ({ segment, size }: MemoryBlock): number => segment + size + 1;

/** Joins the free blocks that follow to this one. Returns false if the chain is broken there. */
function absorbFreeBlocks(call: ServiceCall, block: MemoryBlock): boolean {
  while (!block.last) {
    const next = readBlock(call, following(block));
    if (!next) return false;
    if (next.owner !== FREE) break;
    block.size += next.size + 1;
    block.last = next.last;
    writeBlock(call, block);
  }
  return true;
}

/** The free blocks, or undefined if the chain is broken. */
function freeBlocks(call: ServiceCall): MemoryBlock[] | undefined {
  const free: MemoryBlock[] = [];
  for (let segment = call.machine.firmware.state.firstBlock; ;) {
    const block = readBlock(call, segment);
    if (!block || (block.owner === FREE && !absorbFreeBlocks(call, block))) return undefined;
    if (block.owner === FREE) free.push(block);
    if (block.last) return free;
    segment = following(block);
  }
}

/** Cuts a block down to `size`, and gives what is left over, if anything, to `restOwner`. */
function split(call: ServiceCall, block: MemoryBlock, size: number, restOwner = FREE): void {
  if (size >= block.size) return writeBlock(call, block);
  const front = { ...block, size, last: false };
  writeBlock(call, front);
  writeBlock(call, {
    ...block,
    segment: following(front),
    owner: restOwner,
    size: block.size - size - 1,
  });
}

function lackMemory(call: ServiceCall, most: number): void {
  call.set('bx', most);
  returnError(call, NOT_ENOUGH_MEMORY);
}

function allocate(call: ServiceCall): void {
  const { psp, strategy } = call.machine.firmware.state;
  const size = call.get('bx');
  const free = freeBlocks(call);
  if (!free) return returnError(call, BLOCKS_DESTROYED);
  const bySize = free.toSorted((a, b) => a.size - b.size);
  const fit = strategy & FIT;
  const candidates = fit === BEST_FIT ? bySize : fit === LAST_FIT ? free.toReversed() : free;
  const block = candidates.find((candidate) => candidate.size >= size);
  if (!block) return lackMemory(call, bySize.at(-1)?.size ?? 0);
  const below = fit === LAST_FIT ? block.size - size : 0;
  if (below > 0) split(call, block, below - 1, psp);
  else split(call, { ...block, owner: psp }, size);
  returnSuccess(call, block.segment + below);
}

function release(call: ServiceCall): void {
  const block = readBlock(call, call.cpu.es.selector);
  if (!block) return returnError(call, INVALID_BLOCK);
  writeBlock(call, { ...block, owner: FREE });
  returnSuccess(call);
}

/** A block that cannot grow as far as it should is left as large as it can be. */
function resize(call: ServiceCall): void {
  const block = readBlock(call, call.cpu.es.selector);
  if (!block || !absorbFreeBlocks(call, block)) return returnError(call, BLOCKS_DESTROYED);
  split(call, { ...block, owner: call.machine.firmware.state.psp }, call.get('bx'));
  if (call.get('bx') > block.size) lackMemory(call, block.size);
  else returnSuccess(call, block.segment);
}

/** AL = 0 gets the strategy and 1 sets it. AL = 2 asks whether upper memory is in the chain. */
function chooseStrategy(call: ServiceCall): void {
  const { state } = call.machine.firmware;
  const action = call.get('al');
  if (action === 0) return returnSuccess(call, state.strategy);
  if (action === 2) return returnSuccess(call, call.get('ah') << 8);
  if (action !== 1 || (call.get('bx') & FIT) > LAST_FIT) return returnError(call, INVALID_FUNCTION);
  state.strategy = call.get('bx');
  returnSuccess(call);
}

export const DOS_MEMORY_FUNCTIONS: Record<number, Service> = {
  0x48: allocate,
  0x49: release,
  0x4a: resize,
  0x58: chooseStrategy,
};
