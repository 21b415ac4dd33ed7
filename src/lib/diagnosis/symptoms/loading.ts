/** Watches for parts of a boot image that the program uses and has not loaded. */
import { type Span, spanAt } from '../../assembler/program';
import { EAX, EBX, ECX, EDX } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import { SECTOR_SIZE } from '../../pc/devices/disk';
import { BOOT_ADDRESS } from '../../pc/loaders';
import { formatAddress } from '../../x86/address';
import { lineNumber, sentences } from '../places';
import { further, lineSeeds, type Seed, stepSeeds, valueSeed } from '../slice/slice';
import { loadedSpot, memorySpot, registerSpot } from '../slice/spots';
import type { Watcher } from './review';
import type { Evidence, Inquiry } from './symptom';

export const DISK_VECTOR = 0x13;
const PACKET_FUNCTION = 0x42;
const PACKET_SIZE = 16;
const READS_FOLLOWED = 2;

/** The values that told INT 13h what to read. `rest` is the distance of all but the count and the buffer. */
export function diskSeeds({ replay, logbook }: Inquiry, before: number, rest = 0): Seed[] {
  const calls = logbook
    .between(0, before)
    .filter(
      (call) =>
        call.mnemonic === 'int' &&
        call.instruction?.operands[0].value === DISK_VECTOR &&
        logbook.firstRun(call.linear) === call,
    );
  return calls.slice(-READS_FOLLOWED).flatMap(({ step, linear }) => {
    const { cpu } = replay.at(step);
    const packet = cpu.ds.base + (cpu.esi & 0xffff);
    const others = [...[ECX, EDX].map((index) => registerSpot(index, 0b11)), loadedSpot('es')];
    const values =
      ((cpu.eax >> 8) & 0xff) === PACKET_FUNCTION
        ? [
            valueSeed([memorySpot(packet + 2, 2)], step),
            valueSeed([memorySpot(packet, PACKET_SIZE)], step, rest),
          ]
        : [
            valueSeed([registerSpot(EAX, 0b11), registerSpot(EBX, 0b11)], step),
            valueSeed(others, step, rest),
          ];
    return [
      ...values,
      ...stepSeeds(step, rest),
      ...logbook.branchesOver(linear).flatMap((jump) => stepSeeds(jump.step, 1)),
    ];
  });
}

/** `use` says how the program came upon the missing bytes of `span`. */
export function explainNotLoaded(
  inquiry: Inquiry,
  step: number,
  span: Span,
  use: Pick<Evidence, 'happened' | 'seeds'>,
): Evidence {
  const { replay, debugInfo, sourceMap } = inquiry;
  const sector = Math.floor(span.offset / SECTOR_SIZE) + 1;
  const { state, image } = replay.at(step);
  const [elsewhere] = sourceMap.addressesOf(span.offset);
  const read = state.loads.reduce((total, { length }) => total + length, 0) / SECTOR_SIZE - 1;
  const line = lineNumber(debugInfo, span);
  const where =
    elsewhere === undefined
      ? `Line ${line} is in sector ${sector} of the image, which was never read from the disk.`
      : `Line ${line} is in sector ${sector} of the image, which was read to ${formatAddress(elsewhere)} instead.`;
  return {
    happened: sentences(use.happened, where),
    why: 'The BIOS loads only the first sector. INT 13h reads the rest: AL has the count, CX and DH the first sector, and ES:BX the buffer.',
    seeds: [
      ...diskSeeds(inquiry, step, elsewhere === undefined && read > 0 ? 1 : 0),
      ...further(use.seeds, 3),
    ],
    missing: [
      {
        texts: ['int 13h', 'mov bx, 7E00h', 'mov cx, 2', 'mov dh, 0', 'mov ah, 2', 'mov ax, 0210h'],
        from: 0,
        to: step,
      },
    ],
    wanted: [
      { actual: read, wanted: Math.ceil(image.bytes.length / SECTOR_SIZE) - 1 },
      ...(elsewhere === undefined
        ? []
        : [
            { actual: elsewhere, wanted: span.address },
            { actual: span.address, wanted: elsewhere },
          ]),
    ],
  };
}

export function watchUnloadedData(inquiry: Inquiry): Watcher {
  const { machine, debugInfo, sourceMap, tracer } = inquiry;
  return {
    observe({ step, events, source }) {
      if (machine.image.kind !== 'boot') return;
      for (const { write, purpose, physical, bytes } of eventsOf(events, 'access')) {
        if (write || purpose === 'fetch' || physical === null || bytes.some((byte) => byte !== 0))
          continue;
        const offset = physical - BOOT_ADDRESS;
        const span = spanAt(debugInfo, offset);
        if (span?.kind !== 'data' || !bytes.some((_, byte) => debugInfo.bytes[offset + byte]))
          continue;
        const isMeantHere =
          span.address - span.offset === BOOT_ADDRESS || span.address === span.offset;
        if (!isMeantHere || sourceMap.loadedOffsetAt(physical) === offset) continue;
        const explain = (): Evidence | undefined => {
          if (
            tracer.search.memory(physical, step) >= 0 &&
            sourceMap.loadedOffsetAt(physical) === undefined
          )
            return undefined;
          const happened = `${inquiry.name(step)} needs the data at ${formatAddress(physical)}, and finds zeros.`;
          return explainNotLoaded(inquiry, step, span, { happened, seeds: lineSeeds(source) });
        };
        inquiry.suspect('never-loaded', step, explain, inquiry.crashStep === step);
      }
    },
  };
}
