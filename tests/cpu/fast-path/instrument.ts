/**
 * Rewrites the source of the fast path, in memory, so that it tells probe.ts what it does. The
 * product has no counters, and so pays nothing for them.
 */
import ts from 'typescript';

/** The files of src/lib/cpu that hold the fast path. A list names the functions that count. */
const FAST_PATH: Record<string, string[] | 'all'> = {
  'fast-path/calculations.ts': 'all',
  'fast-path/code-cache.ts': ['suits', 'reach', 'targetAt', 'invalidate'],
  'fast-path/conditions.ts': 'all',
  'fast-path/direct-access.ts': 'all',
  'fast-path/far-transfers.ts': 'all',
  'fast-path/fast-loop.ts': 'all',
  'fast-path/indirect-loads.ts': 'all',
  'fast-path/micro-ops.ts': 'all',
  'fast-path/predecode.ts': 'all',
  'fast-path/segment-loads.ts': 'all',
  'fast-path/string-blocks.ts': 'all',
  'fast-path/validated-descriptors.ts': 'all',
  'memory/access.ts': [
    'directIndex',
    'directSystemIndex',
    'read',
    'write',
    'writeAs',
    'prepareWrite',
    'readSystem',
    'writeSystem',
  ],
  'state/context.ts': ['noteContext'],
  'run.ts': ['executeOnFastPath'],
};

/** The functions that may refuse, each with what it returns when it does. */
export const MAY_REFUSE: Record<string, string> = {
  executeOnFastPath: 'false',
  tryDivide: 'false',
  tryPush: 'false',
  tryLoadSegment: 'false',
  tryInterrupt: 'false',
  tryCallGate: 'false',
  tryReturn: 'false',
  innerStack: 'null',
  switchOutward: 'false',
  stackInTss: '-1',
  ramIndex: '-1',
  ramIndexOfLinear: '-1',
  fillAtOnce: '0',
  copyAtOnce: '0',
};

export interface Condition {
  /** Such as `fast-path/calculations.ts, tryDivide: divisor <= 0`. */
  name: string;
  line: number;
  /** A case of a switch can only be reached. Everything else can be true or false. */
  isCase: boolean;
}

const { SyntaxKind } = ts;
const COMPARISONS = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
]);
const CONNECTIVES = new Set([SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken]);

function isConnective(node: ts.Node) {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === SyntaxKind.ExclamationToken;
  return ts.isBinaryExpression(node) && CONNECTIVES.has(node.operatorToken.kind);
}

/** Whether the program asks only if this expression is true. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return parent.expression === node;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) {
    return parent.condition === node;
  }
  return isConnective(parent);
}

/** In `a < b || !(c && d)` the conditions are `a < b`, `c` and `d`. */
function isCondition(node: ts.Node) {
  if (!ts.isExpression(node) || ts.isParenthesizedExpression(node) || isConnective(node)) {
    return false;
  }
  return (
    (ts.isBinaryExpression(node) && COMPARISONS.has(node.operatorToken.kind)) || isTested(node)
  );
}

/** Adds the conditions of the file to `conditions`, whose indexes the probe will hear of. */
export function instrument(file: string, source: string, probe: string, conditions: Condition[]) {
  const wanted = FAST_PATH[file];
  if (!wanted) return source;
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  const missing = new Set(wanted === 'all' ? [] : wanted);
  let output = `import { noteCondition, noteResult } from ${JSON.stringify(probe)};`;
  let copied = 0;

  function insert(position: number, text: string) {
    output += source.slice(copied, position) + text;
    copied = position;
  }

  function register(node: ts.Node, owner: string, isCase: boolean) {
    const name = `${file}, ${owner}: ${node.getText().replace(/\s+/g, ' ')}`;
    const line = tree.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    return conditions.push({ name, line, isCase }) - 1;
  }

  function visit(node: ts.Node, owner: string) {
    if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) {
      owner = node.name!.getText();
      missing.delete(owner);
    }
    const calls: string[] = [];
    if (wanted === 'all' || wanted.includes(owner)) {
      if (ts.isReturnStatement(node.parent) && Object.hasOwn(MAY_REFUSE, owner)) {
        calls.push(`noteResult('${owner}', ${MAY_REFUSE[owner]}, `);
      }
      if (isCondition(node)) calls.push(`noteCondition(${register(node, owner, false)}, `);
      if (ts.isCaseClause(node.parent) && node === node.parent.statements[0]) {
        const id = register(node.parent.expression, owner, true);
        insert(node.getStart(), `noteCondition(${id}, true);`);
      }
    }
    insert(node.getStart(), calls.join(''));
    node.forEachChild((child) => visit(child, owner));
    insert(node.end, ')'.repeat(calls.length));
  }

  tree.forEachChild((node) => visit(node, ''));
  if (missing.size > 0) throw new Error(`${file} has no function ${[...missing].join(' or ')}.`);
  return output + source.slice(copied);
}
