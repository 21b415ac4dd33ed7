import type { Cpu } from '../cpu';
import { loadParagraph, usesDescriptors } from '../segments/load';
import type { SegmentRegister } from '../state/segment-register';
import { DescriptorUse } from '../state/table-entry';

/** Loads DS, ES, FS or GS. It refuses a descriptor that has not been validated. */
export function tryLoadSegment(cpu: Cpu, segment: SegmentRegister, selector: number): boolean {
  if (!usesDescriptors(cpu)) {
    loadParagraph(cpu, segment, selector);
    return true;
  }
  const known = cpu.validated.find(DescriptorUse.Data, cpu.cpl, selector);
  if (known !== null) segment.loadFrom(selector, known.segment);
  return known !== null;
}
