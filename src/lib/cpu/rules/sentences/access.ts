import type { RuleText } from '.';

export const ACCESS_SENTENCES = {
  'access-not-null': {
    title: 'The segment is not null',
    failure: 'The segment is null',
    sentence: 'A segment register may hold the null selector, but no access may go through it.',
  },
  'access-readable': {
    title: 'The segment is readable',
    failure: 'The segment is not readable',
    sentence: 'A read needs a data segment or a readable code segment.',
  },
  'access-writable': {
    title: 'The segment is writable',
    failure: 'The segment is not writable',
    sentence: 'A write needs a writable data segment; code segments are never writable.',
  },
  'access-limit': {
    title: 'Within the limit',
    failure: 'The access goes past the limit',
    sentence: "Every byte of an access must lie at or below the segment's limit.",
  },
  'access-above-limit': {
    title: 'Above the limit',
    failure: 'The offset is not above the limit',
    sentence: 'In an expand-down segment, the valid offsets are those above the limit.',
  },
  'access-below-top': {
    title: 'Below the top',
    failure: 'The access goes past the top',
    sentence: 'An expand-down segment ends at FFFF, or at FFFFFFFF when its B bit is set.',
  },
  'stack-limit': {
    title: "Within the stack's limit",
    failure: "The access goes past the stack's limit",
    sentence: "Every byte of an access through SS must lie at or below the stack segment's limit.",
  },
  'stack-above-limit': {
    title: "Above the stack's limit",
    failure: "The offset is not above the stack's limit",
    sentence: 'In an expand-down stack, the valid offsets are those above the limit.',
  },
  'stack-below-top': {
    title: "Below the stack's top",
    failure: "The access goes past the stack's top",
    sentence: 'An expand-down stack ends at FFFF, or at FFFFFFFF when its B bit is set.',
  },
  'fetch-limit': {
    title: 'The code is within the limit',
    failure: 'The instruction goes past the limit',
    sentence: "Every byte of an instruction must lie at or below the code segment's limit.",
  },
  'branch-limit': {
    title: 'The target is within the limit',
    failure: 'The target is past the limit',
    sentence: "A near jump, call or return must land at or below the code segment's limit.",
  },
} satisfies Record<string, RuleText>;
