import { Machine } from '../../src/lib/pc/machine';

export function runOnOurs(bytes: Uint8Array) {
  const machine = new Machine({ kind: 'boot', bytes });
  machine.run(10_000_000);
  return machine;
}
