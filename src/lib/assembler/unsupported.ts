/**
 * Real instructions and registers of later processors, so that an error can say they are not
 * supported.
 */
import { fail, type ColumnRange } from './diagnostics';

const LATER_INSTRUCTIONS = new RegExp(
  `^(${[
    '[slm]fence|clflush(opt)?|prefetch(w|nta|t[012])?|monitor|mwait|[ls][dt]mxcsr|fisttp|femms',
    'sys(call|ret)|swapgs|rdtscp|rd(rand|seed|pid)|x(save|rstor)\\w*|x[gs]etbv|cl(ac|gi)|st(ac|gi)|endbr(32|64)',
    'vm(call|launch|resume|xoff|xon|read|write|clear|ptrld|ptrst|run|load|save|mcall)|vzero(all|upper)',
    '(iret|pushf|popf|lods|stos|movs|cmps|scas|retf?)q|cdqe|cqo|jrcxz|movsxd|cmpxchg16b|popcnt|[lt]zcnt|movbe|crc32',
    'v?(add|sub|mul|div|sqrt|rsqrt|rcp|min|max|andn?|x?or|shuf|cmp|u?comi|unpck[hl]|hadd|round)[ps][sd]',
    'v?mov([aulh]|hl|lh|msk|nt)p[sd]|movss|v?movdq[au]|movnt(i|q|dq)|v?cvtt?[ps][sdi]2[ps][sdi]|cvtdq2p[sd]',
    'pshuf([wdb]|[hl]w)|pavg[bw]|p(min|max)[su][bwd]|pmovmskb|p(ins|ext)r[bwd]|psadbw|pmulhuw|p(add|sub)q|ps[lr]ldq',
  ].join('|')})$`,
);
const LATER_REGISTERS =
  /^(r([abcd]x|[sd]i|[sb]p)|r([89]|1[0-5])[bwd]?|[sd]il|[sb]pl|[xyz]mm\d\d?|cr8)$/;

export function isLaterInstruction(word: string): boolean {
  return LATER_INSTRUCTIONS.test(word);
}

export function laterInstruction(word: string): string {
  return `${word} is not supported: it belongs to processors later than the Pentium II that this machine models`;
}

export function refuseLaterRegister(word: string, place: ColumnRange): void {
  if (!LATER_REGISTERS.test(word)) return;
  fail(
    `${word.toUpperCase()} is not supported: this processor has no 64-bit or SSE registers`,
    place,
  );
}
