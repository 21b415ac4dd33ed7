/** What every access through a segment must satisfy. */
import { isReadable, isWritable } from '../../x86/descriptor';
import { GP, SS } from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import type { SegmentRegister } from '../state/segment-register';
import type { CheckOperand } from './check';
import {
  comparedAs,
  comparison,
  flagOperand,
  hexOperand,
  inCache,
  INSTRUCTION,
  kindSet,
  mustBeKind,
  mustNotBeNull,
  selectorOperand,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';
import type { KindSetId, OperandId } from './sentences/operands';

/** The bytes of one access. `errorCode` is 0, except on the new stack of a stack switch. */
interface Span {
  readonly segment: SegmentRegister;
  readonly offset: number;
  readonly size: number;
  readonly errorCode: number;
}

const selectorOf = ({ name, selector }: SegmentRegister): CheckOperand =>
  selectorOperand(name, selector);
const offsetOperand = (id: OperandId, value: number, segment: SegmentRegister): CheckOperand =>
  hexOperand(id, value, segment.limit > 0xffff || value > 0xfffff ? 8 : 4, INSTRUCTION);
const limitOf = (segment: SegmentRegister): CheckOperand => ({
  ...offsetOperand('limit', segment.limit, segment),
  source: inCache(segment.name, 'limit'),
});

/** The manual lets an access wrap at the top of a 4 GB segment. As in Bochs, a flat one does. */
function lastByte({ segment, offset, size }: Span): number {
  const flat = segment.base === 0 && segment.limit === 0xffffffff;
  return flat ? (offset + size - 1) >>> 0 : offset + size - 1;
}

export const segmentNotNull = defineRule({
  id: 'access-not-null',
  fault: GP,
  sdm: 'vol. 3, 5.4.1',
  holds: (_cpu: CpuState, segment: SegmentRegister) => segment.usable,
  compare: (_cpu, segment) =>
    mustNotBeNull(
      comparedAs(selectorOf(segment), Number(segment.usable) && (segment.selector || 1)),
    ),
});

function typeRule(
  id: RuleId,
  accepts: (kind: number) => boolean,
  wanted: KindSetId,
): Rule<CpuState, [SegmentRegister]> {
  const kinds = kindSet(accepts);
  return defineRule({
    id,
    fault: GP,
    sdm: 'vol. 3, 5.4',
    holds: (_cpu: CpuState, segment: SegmentRegister) => accepts(segment.kind),
    compare: (_cpu, segment) =>
      mustBeKind(segment.kind, inCache(segment.name, 'type'), kinds, wanted, selectorOf(segment)),
  });
}

export const segmentIsReadable = typeRule('access-readable', isReadable, 'readable');
export const segmentIsWritable = typeRule('access-writable', isWritable, 'writable');

type LimitRules = Record<'withinLimit' | 'aboveLimit' | 'belowTop', Rule<CpuState, [Span]>>;

function limitRules(fault: number, [within, above, below]: RuleId[]): LimitRules {
  const common = {
    fault,
    sdm: 'vol. 3, 5.3',
    errorCode: (_cpu: CpuState, span: Span) => span.errorCode,
  };
  const last = (span: Span): CheckOperand =>
    offsetOperand('last-byte', lastByte(span), span.segment);
  return {
    withinLimit: defineRule({
      ...common,
      id: within,
      holds: (_cpu: CpuState, span: Span) => lastByte(span) <= span.segment.limit,
      compare: (_cpu, span) =>
        comparison(last(span), '≤', limitOf(span.segment), selectorOf(span.segment)),
    }),
    aboveLimit: defineRule({
      ...common,
      id: above,
      holds: (_cpu: CpuState, { segment, offset }: Span) => offset > segment.limit,
      compare: (_cpu, { segment, offset }) =>
        comparison(
          offsetOperand('offset', offset, segment),
          '>',
          limitOf(segment),
          selectorOf(segment),
          flagOperand('expand-down', true, inCache(segment.name, 'type')),
        ),
    }),
    belowTop: defineRule({
      ...common,
      id: below,
      holds: (_cpu: CpuState, span: Span) => lastByte(span) <= span.segment.last,
      compare: (_cpu, span) =>
        comparison(
          last(span),
          '≤',
          hexOperand('top', span.segment.last, 4, inCache(span.segment.name, 'db')),
          selectorOf(span.segment),
        ),
    }),
  };
}

export const DATA_LIMITS = limitRules(GP, [
  'access-limit',
  'access-above-limit',
  'access-below-top',
]);
export const STACK_LIMITS = limitRules(SS, ['stack-limit', 'stack-above-limit', 'stack-below-top']);

function codeLimitRule(id: RuleId, operand: OperandId): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault: GP,
    sdm: 'vol. 3, 5.3',
    holds: (cpu: CpuState, offset: number) => offset <= cpu.cs.limit,
    compare: ({ cs }, offset) =>
      comparison(offsetOperand(operand, offset, cs), '≤', limitOf(cs), selectorOf(cs)),
  });
}

export const fetchWithinLimit = codeLimitRule('fetch-limit', 'offset');
export const branchWithinLimit = codeLimitRule('branch-limit', 'target');
