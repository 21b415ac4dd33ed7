import { download } from '../shell/download';
import type { OutputFile } from './project/outputs';

export function downloadOutput({ name, bytes }: OutputFile): void {
  download(name, bytes, 'application/octet-stream');
}
