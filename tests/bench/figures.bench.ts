import { assembleText } from '../../src/lib/assembler/assemble';
import { Session } from '../../src/lib/debugger/session';
import { Sketch } from '../../src/lib/ui/figures/drawing/sketch';
import { loadLayout } from '../../src/lib/ui/figures/registry';
import { leadScene, scenesOf } from '../../src/lib/ui/figures/scenes';
import { sessionAt, STOPS } from '../ui/figures/tour';
import { median, timed, type Measure } from './measure';

/** Fills a GDT of 8,192 descriptors and 1,024 page tables that map all 4 GB, then halts. */
const LARGEST_TABLES = `
        bits 16
        org 0x7C00
        cli
        lgdt [cs:gdtr]
        mov eax, 1
        mov cr0, eax
        jmp 8:flat
        bits 32
flat:   mov ax, 16
        mov ds, ax
        mov es, ax
        mov edi, gdt + 24
        mov esi, gdt + 16
        mov ecx, 8189 * 2
        rep movsd
        mov edi, 0x100000
        mov eax, 0x400003
        mov ecx, 1024
.pde:   stosd
        add eax, 0x1000
        loop .pde
        mov edi, 0x400000
        mov eax, 3
        mov ecx, 1024 * 1024
.pte:   stosd
        add eax, 0x1000
        loop .pte
        mov eax, 0x100000
        mov cr3, eax
        mov eax, 0x80000001
        mov cr0, eax
done:   hlt
gdtr:   dw 0xFFFF
        dd gdt
        times 510 - 24 - ($ - $$) db 0
gdt:    dq 0, 0x00CF9A000000FFFF, 0x00CF92000000FFFF
        dw 0xAA55
`;

/** From the events of a step to the shapes of its leading figure. Painting is the browser's part. */
async function layoutTime(session: Session, pinned?) {
  const trace = session.preview();
  const lead = () => {
    const scenes = scenesOf(trace, session, undefined, pinned);
    return scenes[leadScene(scenes)];
  };
  const layout = await loadLayout(lead().model.layout);
  return median(
    Array.from({ length: 9 }, () => timed(() => layout(new Sketch(900), lead(), session))),
  );
}

export default async function (): Promise<Measure[]> {
  const times = [];
  for (const stop of Object.keys(STOPS)) times.push(await layoutTime(sessionAt(stop)));
  const large = new Session(assembleText(LARGEST_TABLES).program);
  large.run(10_000_000, { kind: 'label', label: 'done' });
  return [
    { name: 'Scenes and layout of a step, median', value: median(times), unit: 'ms', atMost: 4 },
    {
      name: 'System map of 8,192 descriptors and 1,024 page tables',
      value: await layoutTime(large, 'system-map'),
      unit: 'ms',
      atMost: 16,
    },
    {
      name: 'Address spaces of the same',
      value: await layoutTime(large, 'address-spaces'),
      unit: 'ms',
      atMost: 50,
    },
  ];
}
