import { hex8 } from '../../x86/hex';
import type { ServiceEvent } from '../events';
import { ROUTINE } from './rom';

/** What a message calls a BIOS or DOS service, for example `INT 21h function 09h`. */
export function serviceName(service: Pick<ServiceEvent, 'vector' | 'function'>): string {
  if (service.vector === ROUTINE.reset) return 'the BIOS after a reset';
  const vector = hex8(service.vector);
  return service.function === undefined
    ? `INT ${vector}h`
    : `INT ${vector}h function ${hex8(service.function)}h`;
}
