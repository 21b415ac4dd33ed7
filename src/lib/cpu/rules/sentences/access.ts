import type { RuleText } from '.';

export const ACCESS_SENTENCES = {
  'access-not-null': {
    title: 'The segment is not null',
    sentence: 'A segment register may hold the null selector, but no access may go through it.',
  },
  'access-readable': {
    title: 'The segment is readable',
    sentence: 'A read needs a data segment or a readable code segment.',
  },
  'access-writable': {
    title: 'The segment is writable',
    sentence: 'A write needs a writable data segment; code segments are never writable.',
  },
  'access-limit': {
    title: 'Within the limit',
    sentence: "Every byte of an access must lie at or below the segment's limit.",
  },
  'access-above-limit': {
    title: 'Above the limit',
    sentence: 'In an expand-down segment, the valid offsets are those above the limit.',
  },
  'access-below-top': {
    title: 'Below the top',
    sentence: 'An expand-down segment ends at FFFF, or at FFFFFFFF when its B bit is set.',
  },
  'stack-limit': {
    title: "Within the stack's limit",
    sentence: "Every byte of an access through SS must lie at or below the stack segment's limit.",
  },
  'stack-above-limit': {
    title: "Above the stack's limit",
    sentence: 'In an expand-down stack, the valid offsets are those above the limit.',
  },
  'stack-below-top': {
    title: "Below the stack's top",
    sentence: 'An expand-down stack ends at FFFF, or at FFFFFFFF when its B bit is set.',
  },
  'fetch-limit': {
    title: 'The code is within the limit',
    sentence: "Every byte of an instruction must lie at or below the code segment's limit.",
  },
  'branch-limit': {
    title: 'The target is within the limit',
    sentence: "A near jump, call or return must land at or below the code segment's limit.",
  },
} satisfies Record<string, RuleText>;
