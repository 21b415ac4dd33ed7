/** The checked fetch of one instruction. The fast loop does without it inside a known page. */
import { linearAddress, type Address } from '../../x86/address';
import { decode, type Instruction, type Undecodable } from '../../x86/decoder';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import { translate } from '../memory/paging';
import { beginAccess, endAccess } from '../memory/checked-access';
import { fetchWithinLimit } from '../rules/access';
import {
  lengthWithinLimit,
  lockAllowed,
  opcodeDefined,
  registerAllowed,
} from '../rules/instructions';
import type { Fault } from '../rules/rule';
import { codeTlbIndex, privilegeTag } from '../state/tlb';
import type { AccessEvent } from '../trace';

/** Knows the instructions that have been decoded already. */
interface InstructionCache {
  instructionAt(physical: Address): Instruction | null;
}

function translateCode(cpu: CpuState, linear: Address, event: AccessEvent | null): number {
  return translate(cpu, codeTlbIndex(linear), linear, privilegeTag(cpu.cpl), event);
}

/** Bytes are asked for one by one, so a page that the instruction does not reach cannot fault. */
function decodeBytes(
  cpu: CpuState,
  physical: Address,
  event: AccessEvent | null,
): Instruction | Undecodable {
  const { cs, eip, memory } = cpu;
  let address = physical;
  const decoded = decode(
    (index) => {
      if (event) event.size = index + 1;
      if (index > 0 && eip + index === cs.limit + 1) fetchWithinLimit.enforce(cpu, eip + index);
      const linear = linearAddress(cs.base, eip + index);
      if (index > 0 && linear % PAGE_SIZE === 0)
        address = memory.applyA20(translateCode(cpu, linear, event));
      const byte = memory.read(address++, 1);
      event?.bytes.push(byte);
      return byte;
    },
    cs.big ? 32 : 16,
  );
  if ((physical & PAGE_OFFSET) + decoded.length > PAGE_SIZE) {
    cpu.observer.decoded?.(physical, decoded.length, cs.big ? 32 : 16);
  }
  return decoded;
}

function readInstruction(
  cpu: CpuState,
  cache: InstructionCache,
  event: AccessEvent | null,
): Instruction | Undecodable {
  const { cs, eip, memory } = cpu;
  fetchWithinLimit.enforce(cpu, eip);
  const linear = linearAddress(cs.base, eip);
  if (event) event.linear = linear;
  const ungated = translateCode(cpu, linear, event);
  const physical = memory.applyA20(ungated);
  const cached = cache.instructionAt(physical);
  // Only a lenient processor gets here with EIP past the limit, and it has been told so already.
  if (cached && !event && (eip + cached.length - 1 <= cs.limit || eip > cs.limit)) return cached;

  const decoded = decodeBytes(cpu, physical, event);
  if (event) Object.assign(event, { physical, wrapped: physical !== ungated });
  return decoded;
}

function decodeFault(cpu: CpuState, { problem, opcode, length }: Undecodable): Fault {
  if (problem === 'too-long') return lengthWithinLimit.violation(cpu, length + 1);
  const rule = { opcode: opcodeDefined, register: registerAllowed, lock: lockAllowed }[problem];
  return rule.violation(cpu, opcode);
}

export function fetchInstruction(cpu: CpuState, cache: InstructionCache): Instruction {
  const event = beginAccess(cpu, cpu.cs, cpu.eip, 1, privilegeTag(cpu.cpl), 'fetch');
  let decoded: Instruction | Undecodable;
  try {
    decoded = readInstruction(cpu, cache, event);
  } finally {
    if (event?.physical === null) event.bytes = [];
    endAccess(cpu, event);
  }
  if (decoded.form === null) throw decodeFault(cpu, decoded);
  return decoded;
}
