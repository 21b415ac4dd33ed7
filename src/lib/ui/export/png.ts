import type { SvgFile } from './standalone-svg';

/** Pixels for each unit of the drawing. A figure is then 2,700 wide, which is more than a slide has. */
const PIXEL_RATIO = 3;

export async function pngOf({ text, width, height }: SvgFile): Promise<Uint8Array> {
  const image = new Image();
  // The site's content security policy allows `data:` for an image, and not `blob:`.
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(width * PIXEL_RATIO, height * PIXEL_RATIO);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await canvas.convertToBlob({ type: 'image/png' });
  return new Uint8Array(await blob.arrayBuffer());
}
