import {
  ACCESS_BYTE_OFFSET,
  DESCRIPTOR_SIZE,
  KIND_ACCESSED,
  isSegment,
} from '../../x86/descriptor';
import { SELECTOR_INDEX, SELECTOR_RPL, SELECTOR_TI } from '../../x86/selector';
import { linearIndex } from '../access';
import type { Cpu } from '../cpu';
import type { TableEntry } from './table-entry';

/** What a descriptor is wanted for. Each use has its own list of rules. */
export const enum Use {
  Data,
  CallGate,
  SoftwareGate,
  GateCode,
  InnerStack,
  ReturnCode,
  OuterStack,
  Count,
}

function keyOf(use: Use, ring: number, rpl: number, accessByte: number): number {
  return (use << 12) | (ring << 10) | (rpl << 8) | accessByte;
}

/**
 * The rules about a descriptor look only at a ring, an RPL and the access byte. This remembers the
 * combinations that have passed, so that a fast run need not ask again. Descriptors themselves are
 * never kept: each use reads its table afresh, so nothing here can go stale or belongs in a snapshot.
 */
export class Verdicts {
  private readonly passed = new Uint8Array(keyOf(Use.Count, 0, 0, 0));

  /** A segment is remembered as accessed, since one that is not must go the long way to be marked. */
  approve(use: Use, ring: number, { rpl, high, kind }: TableEntry): void {
    const accessByte = ((high >> 8) & 0xff) | (isSegment(kind) ? KIND_ACCESSED : 0);
    this.passed[keyOf(use, ring, rpl, accessByte)] = 1;
  }

  /** Where in RAM a selector's descriptor lies, if it is sure to pass. Otherwise -1. */
  find(cpu: Cpu, use: Use, ring: number, selector: number): number {
    const position = selector & SELECTOR_INDEX;
    let base: number;
    if (selector & SELECTOR_TI) {
      if (!cpu.ldtr.usable || position + DESCRIPTOR_SIZE - 1 > cpu.ldtr.limit) return -1;
      base = cpu.ldtr.base;
    } else {
      if (position === 0 || position + DESCRIPTOR_SIZE - 1 > cpu.gdtr.limit) return -1;
      base = cpu.gdtr.base;
    }
    return this.at(cpu, (base + position) | 0, keyOf(use, ring, selector & SELECTOR_RPL, 0));
  }

  /** The same for the gate of INT n. */
  findGate(cpu: Cpu, vector: number): number {
    const position = vector * DESCRIPTOR_SIZE;
    if (position + DESCRIPTOR_SIZE - 1 > cpu.idtr.limit) return -1;
    return this.at(cpu, (cpu.idtr.base + position) | 0, keyOf(Use.SoftwareGate, cpu.cpl, 0, 0));
  }

  private at(cpu: Cpu, linear: number, key: number): number {
    const index = linearIndex(cpu, linear, DESCRIPTOR_SIZE, 0);
    return index >= 0 && this.passed[key | cpu.memory.bytes[index + ACCESS_BYTE_OFFSET]] === 1
      ? index
      : -1;
  }
}
