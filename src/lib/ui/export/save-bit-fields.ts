import type { Format } from '../../x86/field';
import { meaningOf } from '../figures/bits/meaning';
import { STANDARD_ROOM } from '../figures/drawing/room';
import { Sketch } from '../figures/drawing/sketch';
import { drawBitFields } from './bit-field-drawing';
import { savePicture, type NamedPicture, type PictureType } from './save-picture';

export function bitFieldPicture(title: string, format: Format, raw: bigint): NamedPicture {
  const sketch = new Sketch(STANDARD_ROOM.width);
  drawBitFields(sketch, title, format, raw);
  const drawing = sketch.finish();
  const description = [meaningOf(format, raw), ...drawing.transcript].join('\n');
  return { name: title, drawing, hop: 0, title, description };
}

export function saveBitFields(format: Format, raw: bigint, type: PictureType): Promise<void> {
  return savePicture(() => bitFieldPicture(format.title, format, raw), type);
}
