/** What a message calls an operand. A label has no article, so that any message can take it. */
import type { ResolvedOperand } from '../instruction';

export function operandLabel(operand: ResolvedOperand): string {
  if (operand.kind === 'register') return operand.register.name.toUpperCase();
  if (operand.kind === 'far') return 'selector:offset pair';
  const { kind, size, distance } = operand;
  if (size === undefined) {
    if (kind === 'memory') return distance ? `${distance} memory operand` : 'memory operand';
    return distance ? `${distance} target` : 'number';
  }
  const bits = size * 8;
  if (kind === 'memory')
    return distance ? `${bits}-bit ${distance} memory operand` : `${bits}-bit memory operand`;
  return distance ? `${bits}-bit ${distance} target` : `${bits}-bit number`;
}
