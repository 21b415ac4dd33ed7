/** What a message calls an operand. */
import type { ResolvedOperand } from '../instruction';

/** One label in its three forms. English has "an" before 8-bit and 80-bit, and "a" before the rest. */
function bySize(
  bits: number | undefined,
  forms: { unsized: string; sized: string; sizedFromEight: string },
): string {
  if (bits === undefined) return forms.unsized;
  return String(bits).startsWith('8') ? forms.sizedFromEight : forms.sized;
}

export function operandLabel(operand: ResolvedOperand): string {
  if (operand.kind === 'register') return operand.register.name.toUpperCase();
  if (operand.kind === 'far') return 'a selector:offset pair';
  const { kind, size, distance } = operand;
  const bits = size === undefined ? undefined : size * 8;
  if (kind === 'memory' && distance) {
    return bySize(bits, {
      unsized: `a ${distance} memory operand`,
      sized: `a ${bits}-bit ${distance} memory operand`,
      sizedFromEight: `an ${bits}-bit ${distance} memory operand`,
    });
  }
  if (kind === 'memory') {
    return bySize(bits, {
      unsized: 'a memory operand',
      sized: `a ${bits}-bit memory operand`,
      sizedFromEight: `an ${bits}-bit memory operand`,
    });
  }
  if (distance) {
    return bySize(bits, {
      unsized: `a ${distance} target`,
      sized: `a ${bits}-bit ${distance} target`,
      sizedFromEight: `an ${bits}-bit ${distance} target`,
    });
  }
  return bySize(bits, {
    unsized: 'a number',
    sized: `a ${bits}-bit number`,
    sizedFromEight: `an ${bits}-bit number`,
  });
}
