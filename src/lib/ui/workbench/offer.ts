import { download } from '../shell/download';
import type { Output } from './project/outputs';

export function offer({ name, bytes }: Output): void {
  download(name, bytes, 'application/octet-stream');
}
