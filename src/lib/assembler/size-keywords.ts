/** NASM's keyword for each size of operand, by the size in bytes. */
export const SIZE_KEYWORDS: Record<number, string | undefined> = {
  1: 'byte',
  2: 'word',
  4: 'dword',
  8: 'qword',
  10: 'tword',
};
