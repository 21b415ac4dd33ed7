/** A label stands for an address. People who debug often mean the value that is stored there. */
import type { DebugInfo } from '../../debugger/debug-info';
import { isVariable } from '../../debugger/variables';
import { ExpressionError } from './error';
import { COMPARISON_OPERATORS, type Node } from './parse';
import { lookUp } from './types';
import { NAMES } from './vocabulary/vocabulary';

/** The label that a node consists of, even if a name of the language would hide it. */
export function labelNamedBy(node: Node, debugInfo: DebugInfo): string | undefined {
  const isName = node.kind === 'name' || node.kind === 'label';
  return isName && debugInfo.findSymbol(node.name)?.offset !== undefined ? node.name : undefined;
}

/** The variable whose address a node stands for. */
export function variableNamedBy(node: Node, debugInfo: DebugInfo): string | undefined {
  const label = labelNamedBy(node, debugInfo);
  const isHidden = node.kind === 'name' && lookUp(NAMES, node.name);
  return label !== undefined && !isHidden && isVariable(debugInfo, label) ? label : undefined;
}

/** Throws for a condition such as `total == 3`, which is the same at every step. */
export function refuseAddressTests(node: Node, debugInfo: DebugInfo): void {
  if (node.kind === 'unary' && node.operator === '!')
    return refuseAddressTests(node.operand, debugInfo);
  if (node.kind === 'binary' && ['&&', '||'].includes(node.operator))
    return [node.left, node.right].forEach((side) => refuseAddressTests(side, debugInfo));
  let tested: Node = node;
  if (node.kind === 'binary' && COMPARISON_OPERATORS.includes(node.operator)) {
    if (node.right.kind === 'number') tested = node.left;
    else if (node.left.kind === 'number') tested = node.right;
  }
  const name = variableNamedBy(tested, debugInfo);
  if (name === undefined) return;
  throw new ExpressionError(
    `${name} is an address. For the value there, write variable("${name}").`,
    tested.column,
  );
}
