import * as v from 'valibot';
import { EDITABLE_REGISTERS, type Edit } from '../../debugger/edits';
import { ADDRESS_SPACE } from '../../x86/address';

const LONGEST_EDIT = 4096;

function between(least: number, most: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
}

/** A change to the machine, as links and hand-ins carry it. */
export const editSchema: v.GenericSchema<Edit> = v.variant('kind', [
  v.object({
    kind: v.literal('memory'),
    physical: between(0, ADDRESS_SPACE - 1),
    bytes: v.pipe(v.array(between(0, 0xff)), v.maxLength(LONGEST_EDIT)),
  }),
  v.object({
    kind: v.literal('register'),
    register: v.picklist(EDITABLE_REGISTERS),
    value: between(-(2 ** 31), 2 ** 32 - 1),
  }),
  v.object({ kind: v.literal('signal'), signal: v.picklist(['nmi', 'smi']) }),
]);
