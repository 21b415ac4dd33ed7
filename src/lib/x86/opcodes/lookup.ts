import { FORMS, isInRmField, type Form } from './forms';

const MOD_REGISTER = 0xc0;

const FORMS_BY_OPCODE = new Map<number, Form[]>();
for (const form of FORMS) {
  const count = form.operands.some((operand) => operand.addressing === 'Z') ? 8 : 1;
  for (let opcode = form.opcode; opcode < form.opcode + count; opcode++) {
    FORMS_BY_OPCODE.set(opcode, [...(FORMS_BY_OPCODE.get(opcode) ?? []), form]);
  }
}

function matches(form: Form, modRm: number): boolean {
  if (!form.hasModRm) return true;
  if (form.fixedModRm !== undefined) return modRm === form.fixedModRm;
  if (form.digit !== undefined && form.digit !== ((modRm >> 3) & 7)) return false;
  const addressing = form.operands.find(isInRmField)?.addressing;
  if (addressing === 'M') return modRm < MOD_REGISTER;
  return addressing === 'N' || addressing === 'STi' ? modRm >= MOD_REGISTER : true;
}

/** Whether a ModR/M byte follows this opcode (one byte, or 0F00h plus the second). */
export function takesModRm(opcode: number): boolean {
  return FORMS_BY_OPCODE.get(opcode)?.[0].hasModRm ?? false;
}

/**
 * The form that these bytes select, or nothing for an undefined opcode. A reg field that names no
 * segment or control register still finds its form: the caller raises #UD for it.
 */
export function findForm(opcode: number, modRm = 0): Form | undefined {
  return FORMS_BY_OPCODE.get(opcode)?.find((form) => matches(form, modRm));
}
