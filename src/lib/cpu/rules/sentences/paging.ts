import type { RuleText } from '.';

export const PAGING_SENTENCES = {
  'page-pointer-present': {
    title: 'The page directory is present',
    failure: 'The page directory is not present',
    sentence: 'The page-directory-pointer entry for an address must be present.',
  },
  'page-directory-present': {
    title: 'The directory entry is present',
    failure: 'The directory entry is not present',
    sentence: 'The page-directory entry for an address must be present.',
  },
  'page-present': {
    title: 'The page is present',
    failure: 'The page is not present',
    sentence: 'The page-table entry for an address must be present.',
  },
  'page-user': {
    title: 'The page allows ring 3',
    failure: 'The page does not allow ring 3',
    sentence: 'Ring 3 may use a page only if U/S is set in every entry that leads to it.',
  },
  'page-writable': {
    title: 'The page is writable',
    failure: 'The page is not writable',
    sentence:
      'A write from ring 3, or from any ring when CR0.WP is set, needs R/W set in every entry that leads to the page.',
  },
  'page-reserved': {
    title: 'No reserved bit is set',
    failure: 'A reserved bit is set',
    sentence: 'A present page entry must have its reserved bits clear.',
  },
  'page-pointer-reserved': {
    title: 'The pointer entry has no reserved bit set',
    failure: 'The pointer entry has a reserved bit set',
    sentence:
      'When PAE paging reads the four page-directory-pointer entries, each present one must have its reserved bits clear, R/W and U/S among them.',
  },
} satisfies Record<string, RuleText>;
