import { expect, test } from 'vitest';
import type { CheckEvent } from '../../src/lib/cpu/trace';
import { DOSBOX_SKIPS, otherEmulators, QEMU_SKIPS } from '../../src/lib/diagnosis/other-emulators';
import { isSkipped, LENIENT_RULES } from '../../src/lib/pc/lenient-rules';
import { Machine } from '../../src/lib/pc/machine';
import { bootImageOf, PROBES, type Probe } from './probes';
import { goesOn, outcomeOf, readRecording } from './recording';

const RECORDING = readRecording();
const MAX_STEPS = 50_000;

/** The probe went on, and yet nothing is claimed for it. */
const UNCLAIMED = {
  // A failed check does not tell IRET from RETF, for which DOSBox makes it.
  dosbox: ['code-present: IRET'],
  // This bit is not reserved in QEMU's processor, which is a later one.
  qemu: ['cr4-reserved'],
};

const images = new Map<Probe, Uint8Array>();
let machine: Machine | undefined;

function run(probe: Probe, lenient: boolean) {
  const bytes = images.get(probe) ?? bootImageOf(probe);
  images.set(probe, bytes);
  machine = new Machine({ kind: 'boot', bytes }, { lenient, recycle: machine });
  const checks: CheckEvent[] = [];
  machine.cpu.observer = { exception: ({ check }) => checks.push(check) };
  machine.run(MAX_STEPS);
  const violations = machine.violationLog?.snapshot().violations ?? [];
  return { checks, violations, outcome: outcomeOf(machine.debugOutput) };
}

const failedChecks = new Map<Probe, CheckEvent>();

function failedCheck(probe: Probe) {
  if (!failedChecks.has(probe)) failedChecks.set(probe, run(probe, false).checks[0]);
  return failedChecks.get(probe)!;
}

const skips = (table, probe: Probe) => isSkipped(table, probe.rule, () => failedCheck(probe));
const namesOf = (probes: Probe[]) => probes.map(({ name }) => name);

test('every probe has been recorded', () => {
  expect(Object.keys(RECORDING)).toEqual(namesOf(PROBES));
});

test.each([
  ['dosbox', DOSBOX_SKIPS, UNCLAIMED.dosbox],
  ['dosboxNormal', DOSBOX_SKIPS, UNCLAIMED.dosbox],
  ['qemu', QEMU_SKIPS, UNCLAIMED.qemu],
])('%s is said to skip the checks that it went past, and no others', (name, table, unclaimed) => {
  const wentOn = namesOf(PROBES).filter((probe) => goesOn(RECORDING[probe][name]));
  expect(namesOf(PROBES.filter((probe) => skips(table, probe)))).toEqual(
    wentOn.filter((probe) => !unclaimed.includes(probe)),
  );
  expect(PROBES.map(({ rule }) => rule)).toEqual(expect.arrayContaining(Object.keys(table)));
});

test.each(PROBES.filter(({ rule }) => rule in LENIENT_RULES))(
  'a lenient machine does as DOSBox does: $name',
  (probe) => {
    const { checks, violations, outcome } = run(probe, true);
    if (skips(LENIENT_RULES, probe)) {
      expect(violations[0].check.rule).toBe(probe.rule);
      expect(outcome).toBe(RECORDING[probe.name].dosbox);
    } else expect([violations.length, checks[0].rule]).toEqual([0, probe.rule]);
  },
);

test.each([
  ['access-limit', /^DOSBox and QEMU do not make this check/],
  ['entry-point-in-limit: RETF', /^DOSBox and QEMU do not/],
  ['entry-point-in-limit', /^DOSBox does not/],
  ['msr-exists', /^QEMU does not/],
  ['data-privilege', /^$/],
])('the sentence for %s names the right emulators', (name, sentence) => {
  const probe = PROBES.find((each) => each.name === name)!;
  expect(otherEmulators(failedCheck(probe)) ?? '').toMatch(sentence);
});
