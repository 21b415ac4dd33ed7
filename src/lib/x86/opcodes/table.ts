/**
 * Every instruction of the processor, one form a line: name, operands (`-` for none), encoding, notes.
 *
 * Operands are written as in the SDM's opcode map (vol. 2, A.2); forms.ts explains the letters.
 * An encoding is the opcode in hex, with `+r` for a register or `+cc` for a condition in its low
 * bits, then `/digit` for the ModR/M reg field or a whole second byte.
 * Notes: `lock` allows LOCK on a memory destination; `as=` gives the spelling without operands,
 * or the spellings for 16 and 32 bits.
 *
 * Order matters twice. The encoder takes the first form that fits, and the decoder the first that
 * matches a byte sequence.
 */

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

function family(names: string, rows: (name: string, index: number) => string): string {
  return names.split(' ').map(rows).join('\n');
}

const ARITHMETIC = family('add or adc sbb and sub xor cmp', (name, n) => {
  const lock = name === 'cmp' ? '' : 'lock';
  return `
${name} Eb,Gb ${hex(n * 8)} ${lock}
${name} Ev,Gv ${hex(n * 8 + 1)} ${lock}
${name} Gb,Eb ${hex(n * 8 + 2)}
${name} Gv,Ev ${hex(n * 8 + 3)}
${name} Ev,Ibs 83 /${n} ${lock}
${name} AL,Ib ${hex(n * 8 + 4)}
${name} eAX,Iv ${hex(n * 8 + 5)}
${name} Eb,Ib 80 /${n} ${lock}
${name} Ev,Iv 81 /${n} ${lock}
${name} Eb,Ib 82 /${n} ${lock}`;
});

const SHIFTS = family(
  'rol ror rcl rcr shl shr shl sar',
  (name, n) => `
${name} Eb,1 d0 /${n}
${name} Ev,1 d1 /${n}
${name} Eb,CL d2 /${n}
${name} Ev,CL d3 /${n}
${name} Eb,Ib c0 /${n}
${name} Ev,Ib c1 /${n}`,
);

const INTEGER = `
nop - 90
mov AL,Ob a0
mov eAX,Ov a1
mov Ob,AL a2
mov Ov,eAX a3
mov Eb,Gb 88
mov Ev,Gv 89
mov Gb,Eb 8a
mov Gv,Ev 8b
mov Evw,Sw 8c
mov Sw,Ew 8e
mov Zb,Ib b0+r
mov Zv,Iv b8+r
mov Eb,Ib c6 /0
mov Ev,Iv c7 /0
movzx Gv,Eb 0fb6
movzx Gv,Ew 0fb7
movsx Gv,Eb 0fbe
movsx Gv,Ew 0fbf
cmovcc Gv,Ev 0f40+cc
setcc Eb 0f90+cc
xchg eAX,Zv 90+r
xchg Zv,eAX 90+r
xchg Gb,Eb 86 lock
xchg Gv,Ev 87 lock
xadd Eb,Gb 0fc0 lock
xadd Ev,Gv 0fc1 lock
cmpxchg Eb,Gb 0fb0 lock
cmpxchg Ev,Gv 0fb1 lock
cmpxchg8b Mq 0fc7 /1 lock
bswap Zv 0fc8+r
lea Gv,M 8d
les Gv,Mp c4
lds Gv,Mp c5
lss Gv,Mp 0fb2
lfs Gv,Mp 0fb4
lgs Gv,Mp 0fb5
xlat - d7 as=xlatb
cbw - 98 as=cbw/cwde
cwd - 99 as=cwd/cdq
push Zv 50+r
push Ev ff /6
push Ibs 6a
push Iv 68
push ES 06
push CS 0e
push SS 16
push DS 1e
push FS 0fa0
push GS 0fa8
pop Zv 58+r
pop Ev 8f /0
pop ES 07
pop SS 17
pop DS 1f
pop FS 0fa1
pop GS 0fa9
pusha - 60 as=pushaw/pushad
popa - 61 as=popaw/popad
pushf - 9c as=pushfw/pushfd
popf - 9d as=popfw/popfd
enter Iw,Ib c8
leave - c9
inc Zv 40+r
inc Eb fe /0 lock
inc Ev ff /0 lock
dec Zv 48+r
dec Eb fe /1 lock
dec Ev ff /1 lock
test Eb,Gb 84
test Ev,Gv 85
test AL,Ib a8
test eAX,Iv a9
test Eb,Ib f6 /0
test Ev,Iv f7 /0
test Eb,Ib f6 /1
test Ev,Iv f7 /1
${family('not neg', (name, n) => `${name} Eb f6 /${n + 2} lock\n${name} Ev f7 /${n + 2} lock`)}
${family('mul imul div idiv', (name, n) => `${name} Eb f6 /${n + 4}\n${name} Ev f7 /${n + 4}`)}
imul Gv,Ev 0faf
imul Gv,Ev,Ibs 6b
imul Gv,Ev,Iv 69
daa - 27
das - 2f
aaa - 37
aas - 3f
aam Ib d4
aad Ib d5
salc - d6
shld Ev,Gv,Ib 0fa4
shld Ev,Gv,CL 0fa5
shrd Ev,Gv,Ib 0fac
shrd Ev,Gv,CL 0fad
bt Ev,Gv 0fa3
bt Ev,Ib 0fba /4
bts Ev,Gv 0fab lock
bts Ev,Ib 0fba /5 lock
btr Ev,Gv 0fb3 lock
btr Ev,Ib 0fba /6 lock
btc Ev,Gv 0fbb lock
btc Ev,Ib 0fba /7 lock
bsf Gv,Ev 0fbc
bsr Gv,Ev 0fbd
movs Yb,Xb a4 as=movsb
movs Yv,Xv a5 as=movsw/movsd
cmps Xb,Yb a6 as=cmpsb
cmps Xv,Yv a7 as=cmpsw/cmpsd
stos Yb,AL aa as=stosb
stos Yv,eAX ab as=stosw/stosd
lods AL,Xb ac as=lodsb
lods eAX,Xv ad as=lodsw/lodsd
scas AL,Yb ae as=scasb
scas eAX,Yv af as=scasw/scasd
ins Yb,DX 6c as=insb
ins Yv,DX 6d as=insw/insd
outs DX,Xb 6e as=outsb
outs DX,Xv 6f as=outsw/outsd
in AL,Ib e4
in eAX,Ib e5
in AL,DX ec
in eAX,DX ed
out Ib,AL e6
out Ib,eAX e7
out DX,AL ee
out DX,eAX ef
jcc Jb 70+cc
jcc Jv 0f80+cc
jmp Jb eb
jmp Jv e9
jmp Ev ff /4
jmp Ap ea
jmp Mp ff /5
call Jv e8
call Ev ff /2
call Ap 9a
call Mp ff /3
ret - c3 as=retw/retd
ret Iw c2
retf - cb as=retfw/retfd
retf Iw ca
loopne Jb e0
loope Jb e1
loop Jb e2
jcxz Jb e3
int3 - cc
int Ib cd
into - ce
int1 - f1
iret - cf as=iretw/iretd
bound Gv,Ma 62
sahf - 9e
lahf - 9f
cmc - f5
clc - f8
stc - f9
cli - fa
sti - fb
cld - fc
std - fd
nop Ev 0f1f /0
${family('18 19 1a 1b 1c 1d 1e 1f', (opcode) => `nop Ev 0f${opcode}`)}
ud2 - 0f0b`;

const SYSTEM = `
hlt - f4
arpl Ew,Gw 63
sldt Evw 0f00 /0
str Evw 0f00 /1
lldt Ew 0f00 /2
ltr Ew 0f00 /3
verr Ew 0f00 /4
verw Ew 0f00 /5
sgdt Ms 0f01 /0
sidt Ms 0f01 /1
lgdt Ms 0f01 /2
lidt Ms 0f01 /3
smsw Evw 0f01 /4
lmsw Ew 0f01 /6
invlpg M 0f01 /7
lar Gv,Ew 0f02
lsl Gv,Ew 0f03
clts - 0f06
invd - 0f08
wbinvd - 0f09
mov Rd,Cd 0f20
mov Rd,Dd 0f21
mov Cd,Rd 0f22
mov Dd,Rd 0f23
wrmsr - 0f30
rdtsc - 0f31
rdmsr - 0f32
rdpmc - 0f33
sysenter - 0f34
sysexit - 0f35
cpuid - 0fa2
rsm - 0faa`;

/** With ST(i) as the destination, the plain and reversed operations trade opcodes. */
const X87_ARITHMETIC = family('add mul com comp sub subr div divr', (name, n) => {
  const onMemory = `
f${name} Md d8 /${n}
f${name} Mq dc /${n}
fi${name} Md da /${n}
fi${name} Mw de /${n}`;
  const intoTop = `f${name} ST0,STi d8 /${n}`;
  if (name.startsWith('com')) return `${onMemory}\n${intoTop}`;
  const digit = n < 4 ? n : n ^ 1;
  return `${onMemory}\nf${name} STi,ST0 dc /${digit}\nf${name}p STi,ST0 de /${digit}\n${intoTop}`;
});

const X87 = `
fwait - 9b
fld Md d9 /0
fld Mq dd /0
fld Mt db /5
fld STi d9 /0
fst Md d9 /2
fst Mq dd /2
fst STi dd /2
fstp Md d9 /3
fstp Mq dd /3
fstp Mt db /7
fstp STi dd /3
fild Md db /0
fild Mw df /0
fild Mq df /5
fist Md db /2
fist Mw df /2
fistp Md db /3
fistp Mw df /3
fistp Mq df /7
fbld Mt df /4
fbstp Mt df /6
fldenv M d9 /4
fldcw Mw d9 /5
fnstenv M d9 /6
fnstcw Mw d9 /7
frstor M dd /4
fnsave M dd /6
fnstsw Mw dd /7
fnstsw AX df e0
fxch STi d9 /1
ffree STi dd /0
ffreep STi df /0
fucom ST0,STi dd /4
fucomp ST0,STi dd /5
fucomi ST0,STi db /5
fcomi ST0,STi db /6
fucomip ST0,STi df /5
fcomip ST0,STi df /6
${family('b e be u', (test, n) => `fcmov${test} ST0,STi da /${n}\nfcmovn${test} ST0,STi db /${n}`)}
fucompp - da e9
fcompp - de d9
fnop - d9 d0
fchs - d9 e0
fabs - d9 e1
ftst - d9 e4
fxam - d9 e5
${family('1 l2t l2e pi lg2 ln2 z', (constant, n) => `fld${constant} - d9 ${hex(0xe8 + n)}`)}
${family(
  'f2xm1 fyl2x fptan fpatan fxtract fprem1 fdecstp fincstp fprem fyl2xp1 fsqrt fsincos frndint fscale fsin fcos',
  (name, n) => `${name} - d9 ${hex(0xf0 + n)}`,
)}
${family('fneni fndisi fnclex fninit fsetpm', (name, n) => `${name} - db ${hex(0xe0 + n)}`)}
fcom ST0,STi dc /2
fcomp ST0,STi dc /3
fcomp ST0,STi de /2
fxch STi dd /1
fxch STi df /1
fstp STi d9 /3
fstp STi df /2
fstp STi df /3`;

const MMX = `
emms - 0f77
movd Pq,Ed 0f6e
movd Ed,Pq 0f7e
movq Pq,Qq 0f6f
movq Qq,Pq 0f7f
punpcklbw Pq,Qd 0f60
punpcklwd Pq,Qd 0f61
punpckldq Pq,Qd 0f62
${family(
  'packsswb:63 pcmpgtb:64 pcmpgtw:65 pcmpgtd:66 packuswb:67 punpckhbw:68 punpckhwd:69 punpckhdq:6a ' +
    'packssdw:6b pcmpeqb:74 pcmpeqw:75 pcmpeqd:76 psrlw:d1 psrld:d2 psrlq:d3 pmullw:d5 psubusb:d8 ' +
    'psubusw:d9 pand:db paddusb:dc paddusw:dd pandn:df psraw:e1 psrad:e2 pmulhw:e5 psubsb:e8 ' +
    'psubsw:e9 por:eb paddsb:ec paddsw:ed pxor:ef psllw:f1 pslld:f2 psllq:f3 pmaddwd:f5 psubb:f8 ' +
    'psubw:f9 psubd:fa paddb:fc paddw:fd paddd:fe',
  (entry) => entry.replace(':', ' Pq,Qq 0f'),
)}
${family('w d q', (size, n) => `psrl${size} Nq,Ib 0f7${n + 1} /2\npsll${size} Nq,Ib 0f7${n + 1} /6`)}
psraw Nq,Ib 0f71 /4
psrad Nq,Ib 0f72 /4`;

export const TABLE = {
  integer: ARITHMETIC + SHIFTS + INTEGER,
  system: SYSTEM,
  x87: X87_ARITHMETIC + X87,
  mmx: MMX,
};
