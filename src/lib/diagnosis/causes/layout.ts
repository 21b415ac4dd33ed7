/** A structure for descriptors or gates that is not eight bytes long. */
import { sameLine } from '../../assembler/program';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import type { Inquiry } from '../review';
import { structuresOf, usesName } from '../source-lines';
import { lineName } from '../wording';
import type { RootCause, Symptom } from './cause';

/** The sizes of the fields of a descriptor and of a gate, as programs write them. */
const LAYOUTS = ['221111', '22112'];
const FEWEST_FIELDS = 4;
const LONGEST = 12;

/** The first field that no usual layout has in that place. */
function oddField(sizes: number[]): number {
  const fits = (count: number): boolean =>
    LAYOUTS.some((layout) => layout.startsWith(sizes.slice(0, count).join('')));
  const odd = sizes.findIndex((_, index) => !fits(index + 1));
  return odd < 0 ? sizes.length - 1 : odd;
}

export function misshapenEntries({ debugInfo }: Inquiry, symptom: Symptom): RootCause | undefined {
  for (const { name, source, fields } of structuresOf(debugInfo)) {
    const sizes = fields.map(({ size }) => size);
    const size = sizes.reduce((sum, field) => sum + field, 0);
    const looksLikeEntry = sizes.length >= FEWEST_FIELDS && size <= LONGEST;
    if (size === DESCRIPTOR_SIZE || !looksLikeEntry) continue;
    const users = debugInfo.spans.filter(
      (span) => span.kind === 'data' && !sameLine(span, source) && usesName(debugInfo, span, name),
    );
    if (users.length === 0) continue;
    const odd = oddField(sizes);
    const byDistance = fields.toSorted(
      (a, b) => Math.abs(fields.indexOf(a) - odd) - Math.abs(fields.indexOf(b) - odd),
    );
    const message = `The structure \`${name}\` on ${lineName(debugInfo, source)} is ${size} bytes long, but the processor takes every descriptor and gate to be 8, so it finds their fields in the wrong places. A descriptor is DW, DW, DB, DB, DB, DB, and a gate is DW, DW, DB, DB, DW.`;
    return {
      id: 'entry-size',
      step: symptom.step,
      message,
      source: fields[odd].source,
      cited: byDistance.map((field) => field.source),
    };
  }
  return undefined;
}
