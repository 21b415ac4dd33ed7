/** Each kind is solved here from the question's text alone, by the SDM's rules, as a student would. */
import { describe, expect, test } from 'vitest';
import { PRACTICE_KINDS, type PracticeKind } from '../../src/lib/exercise/practice/kinds';
import { makeProblem, type GeneratedProblem } from '../../src/lib/exercise/practice/problem';
import { textOfProse } from '../../src/lib/exercise/prose';
import { lessonFiles } from '../../src/markdown/lesson-source';

const SEEDS = Array.from({ length: 40 }, (_, seed) => seed);

const textOf = ({ given, quiz }: GeneratedProblem) =>
  [
    ...given.map(({ name, value }) => `${textOfProse(name)}: ${textOfProse(value)}`),
    textOfProse(quiz.ask),
  ].join('\n');

function reader(text: string) {
  const has = (pattern: RegExp) => pattern.test(text);
  const hex = (pattern: RegExp) => parseInt(pattern.exec(text)![1], 16);
  const size = has(/\beax\b/) ? 4 : has(/(mov|in) +ax|, ax/) ? 2 : 1;
  return { text, has, hex, size, writes: has(/mov +\[/), present: !has(/not present/) };
}

const [NP, SS, GP, PF] = [11, 12, 13, 14];
type Answer = number | bigint | [vector: number, errorCode: number] | 'none';

const SOLVERS: Record<PracticeKind, (question: ReturnType<typeof reader>) => Answer> = {
  'decode-descriptor'({ text, has }) {
    const digits = /Descriptor: (.*)/.exec(text)![1].replaceAll(' ', '');
    if (has(/base/)) return parseInt(digits.slice(0, 2) + digits.slice(6, 12), 16);
    if (has(/DPL/)) return (parseInt(digits[4], 16) >> 1) & 3;
    return parseInt(digits[3] + digits.slice(12) + (digits[2] >= '8' ? 'FFF' : ''), 16);
  },
  'build-descriptor'({ text, has, hex }) {
    const base = /Base: (\w+)/.exec(text)![1];
    const bytes = /bytes: (\w+)/.exec(text)![1];
    const coarse = !bytes.startsWith('000');
    const limit = coarse ? bytes.slice(0, 5) : bytes.slice(3);
    const flags = (coarse ? 8 : 0) + (has(/32-bit/) ? 4 : 0);
    const type =
      (has(/code/) ? 8 : 0) + (has(/conforming|expand/) ? 4 : 0) + (has(/read-only/) ? 0 : 2);
    const access = 0x90 + hex(/DPL: (\d)/) * 0x20 + type;
    return BigInt(
      `0x${base.slice(0, 2)}${flags.toString(16)}${limit[0]}${access.toString(16)}${base.slice(2)}${limit.slice(1)}`,
    );
  },
  limit({ has, hex, size, writes }) {
    const limit = has(/G = 1/) ? hex(/field: (\w+)/) * 4096 + 4095 : hex(/field: (\w+)/);
    const offset = hex(/s:0x(\w+)/);
    if (writes && has(/read-only/)) return [GP, 0];
    const inside = has(/expand-down/) ? offset > limit : offset + size - 1 <= limit;
    return inside ? 'none' : [has(/ss:/) ? SS : GP, 0];
  },
  load({ has, hex, present }) {
    const [cpl, rpl, dpl] = [hex(/CPL: (\d)/), hex(/AX: (\w+)/) & 3, hex(/DPL (\d)/)];
    const allowed = has(/mov ss/)
      ? has(/writable/) && rpl === cpl && dpl === cpl
      : !has(/execute-only/) && (has(/\bconforming/) || Math.max(cpl, rpl) <= dpl);
    if (!allowed) return [GP, 0x50];
    return present ? 'none' : [has(/mov ss/) ? SS : NP, 0x50];
  },
  call({ has, hex, present }) {
    const [cpl, rpl, dpl] = [hex(/CPL: (\d)/), hex(/0x(\w+):done/) & 3, hex(/DPL (\d)/)];
    const gate = has(/call gate/);
    if (gate && Math.max(cpl, rpl) > hex(/gate.*DPL (\d)/)) return [GP, 0x58];
    const inward = has(/\bconforming/) || (gate && has(/: call 0x/));
    const allowed = inward ? dpl <= cpl : dpl === cpl && (gate || rpl <= cpl);
    if (!allowed) return [GP, 0x50];
    return present ? 'none' : [NP, 0x50];
  },
  port({ text, hex, size }) {
    if (hex(/CPL: (\d)/) <= hex(/IOPL: (\d)/)) return 'none';
    const [low, high] = text.match(/[01]{8}/g)!;
    const bits = [...(high + low)].reverse().slice(hex(/DX: (\w+)/) % 8);
    return bits.slice(0, size).includes('1') ? [GP, 0] : 'none';
  },
  'error-code'({ has, hex, present }) {
    const vector = hex(/int 0x(\w+)/);
    const refused =
      vector * 8 + 7 > hex(/IDT: (\w+)/) || has(/call gate/) || hex(/CPL: (\d)/) > hex(/DPL (\d)/);
    expect(refused || !present).toBe(true);
    return [refused ? GP : NP, vector * 8 + 2];
  },
  stack({ text, has, hex }) {
    const [cs, esp] = [hex(/EIP: (\w+)/), hex(/ESP: \w+:(\w+)/)];
    const frame = [
      ...(has(/BX:/) ? [hex(/BX: (\w+)/)] : []),
      hex(/EIP: \w+:(\w+)/) + (has(/int +0x/) ? 2 : 0),
      cs,
      hex(/EFLAGS: (\w+)/),
      ...(cs & 3 ? [esp, hex(/ESP: (\w+)/)] : []),
    ];
    const offset = /esp \+ (\d+)/.exec(text);
    return offset
      ? frame[Number(offset[1]) / 4]
      : (cs & 3 ? hex(/TSS: (\w+)/) : esp) - frame.length * 4;
  },
  translate({ hex }) {
    const linear = hex(/FS: (\w+)/) + hex(/Offset: (\w+)/);
    const entry = (table: string, index: number) =>
      hex(new RegExp(`${table}.*?\\s${index}: (\\w{8})`, 'is'));
    const table = (entry('Directory', linear >>> 22) & ~0xfff).toString(16).padStart(8, '0');
    return (entry(`Table at ${table}`, (linear >>> 12) & 0x3ff) & ~0xfff) + (linear & 0xfff);
  },
  'page-fault'({ has, hex, writes }) {
    const bits = hex(/Directory entry: (\w+)/) & hex(/Table entry: (\w+)/);
    const user = has(/CPL: 3/);
    const forbidden = (user && !(bits & 4)) || (writes && !(bits & 2) && (user || has(/WP: 1/)));
    if (bits & 1 && !forbidden) return 'none';
    return [PF, (bits & 1) + (writes ? 2 : 0) + (user ? 4 : 0)];
  },
};

function machineAnswer({ quiz }: GeneratedProblem) {
  if (quiz.kind === 'value') return BigInt(quiz.answer);
  const { vector, errorCode } = quiz.answer;
  return vector === undefined ? 'none' : [vector, Number(errorCode)];
}

describe.each(PRACTICE_KINDS)('$title', ({ id, lesson }) => {
  const problems = () => SEEDS.map((seed) => makeProblem(id, seed));

  test('the question says all that is needed, and the machine answers as the SDM does', () => {
    const answers = problems().map((problem) => {
      const answer = SOLVERS[id](reader(textOf(problem)));
      expect(machineAnswer(problem), textOf(problem)).toEqual(
        typeof answer === 'number' ? BigInt(answer) : answer,
      );
      return String(answer);
    });
    const commonest = Math.max(
      ...answers.map((answer) => answers.filter((other) => other === answer).length),
    );
    expect(commonest / answers.length).toBeLessThan(0.8);
  });

  test('its lesson exists', () => {
    const paths = lessonFiles().map((file) => file.replace(/\/\d+-/g, '/'));
    expect(paths.some((path) => path.endsWith(`${lesson}/index.md`))).toBe(true);
  });
});

test('a kind and a seed give the question that they gave in format version 1', async () => {
  const questions = PRACTICE_KINDS.flatMap(({ id }) =>
    [1, 'ann 2'].map((seed) => textOf(makeProblem(id, seed))),
  );
  await expect(questions.join('\n\n')).toMatchFileSnapshot('fixtures/practice-1.txt');
});
