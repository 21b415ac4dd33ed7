import type { IrqEvent } from '../../../pc/events';
import { FIRST_FREE_VECTOR } from '../../../x86/exceptions';
import { hex8 } from '../../../x86/hex';
import { HopList, UNREACHED, type Scene } from '../scene';

export interface IrqModel {
  readonly layout: 'irq';
  readonly event: IrqEvent;
  /** `change` is the hop at which the registers go from `before` to `after`. */
  readonly at: Record<'mask' | 'signal' | 'change' | 'vector', number>;
}

export const LINES_PER_PIC = 8;
const CHIP_NAMES = { master: 'master', slave: 'slave' };

export function irqScene(event: IrqEvent, protectedMode: boolean): Scene<IrqModel> {
  const list = new HopList();
  const at = { mask: UNREACHED, signal: UNREACHED, change: UNREACHED, vector: UNREACHED };
  const { irq, vector = 0 } = event;
  const ending = event.action === 'end' || irq === undefined;
  if (ending) {
    list.add('The program sends an end-of-interrupt command to the controller.');
    at.change = list.add(
      irq === undefined
        ? 'Nothing was in service, so nothing changes.'
        : `IRQ ${irq} is no longer in service, so it and the lines below it in priority can interrupt again.`,
    );
  } else {
    const onSlave = irq >= LINES_PER_PIC;
    const chip = onSlave ? 'slave' : 'master';
    const line = irq % LINES_PER_PIC;
    list.add(
      `A device raised IRQ ${irq}, which set bit ${line} of the ${CHIP_NAMES[chip]}’s request register.`,
    );
    at.mask = list.add('Its mask bit is 0, and nothing more urgent is in service.');
    at.signal = list.add([
      onSlave
        ? 'The slave passes it to line 2 of the master, which raises the processor’s INTR line.'
        : 'The master raises the processor’s INTR line.',
      'IF is 1, so the processor answers.',
    ]);
    at.change = list.add(
      'The request moves to the in-service register, where it stays until an end-of-interrupt command.',
    );
    at.vector = list.add([
      `The ${CHIP_NAMES[chip]} sends its base ${hex8(event.before[chip].base)}h + ${line} = vector ${hex8(vector)}h.`,
      protectedMode &&
        vector < FIRST_FREE_VECTOR &&
        'Vectors below 20h belong to exceptions: the controller should be given another base.',
    ]);
  }
  const title = ending ? 'End of interrupt' : `IRQ ${irq}`;
  return {
    figure: 'irq',
    title,
    rank: 'main',
    hops: list.hops,
    model: { layout: 'irq', event, at },
  };
}
