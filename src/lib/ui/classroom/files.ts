import { InputError, formatSize } from '$lib/exercise/exchange/input-error';
import { download } from '../shell/download';

/** Refuses a file that is too large before it reads any of it. */
export async function readUpTo(file: File, most: number): Promise<Uint8Array> {
  if (file.size > most) throw new InputError(`This file is larger than ${formatSize(most)}.`);
  return new Uint8Array(await file.arrayBuffer());
}

export function downloadJson(name: string, data: object): void {
  download(name, JSON.stringify(data, null, 1), 'application/json');
}
