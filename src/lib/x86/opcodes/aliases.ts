const CONDITION_ALIASES =
  'c=b nae=b nb=ae nc=ae z=e nz=ne na=be nbe=a pe=p po=np nge=l nl=ge ng=le nle=g';
const OTHER_ALIASES =
  'sal=shl loopz=loope loopnz=loopne retn=ret wait=fwait icebp=int1 int01=int1 int03=int3 ud2a=ud2';

const pairs = (list: string): string[][] => list.split(' ').map((pair) => pair.split('='));

/** Other names for an instruction, each with the mnemonic that the table uses. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ...pairs(OTHER_ALIASES).map(([alias, name]) => [alias, name] as const),
  ...['j', 'set', 'cmov'].flatMap((stem) =>
    pairs(CONDITION_ALIASES).map(([alias, name]) => [stem + alias, stem + name] as const),
  ),
]);
