import { download } from '../shell/download';
import { showMessage } from '../shell/message';
import { pngOf } from './png';
import { standaloneSvg, type Picture } from './standalone-svg';

export type PictureType = 'svg' | 'png';
/** `name` gives the words of the file's name. */
export type NamedPicture = Picture & { name: string };

/** Offers a picture as a file, or says why it cannot. */
export async function savePicture(
  make: () => NamedPicture | Promise<NamedPicture>,
  type: PictureType,
): Promise<void> {
  try {
    const picture = await make();
    const svg = await standaloneSvg(picture);
    const words = picture.name.toLowerCase().match(/[a-z\d]+/g) ?? ['figure'];
    const name = `${words.join('-')}.${type}`;
    if (type === 'svg') download(name, svg.text, 'image/svg+xml');
    else download(name, await pngOf(svg), 'image/png');
  } catch (error) {
    showMessage(`The figure could not be saved. ${(error as Error).message}`, 'fail');
  }
}
