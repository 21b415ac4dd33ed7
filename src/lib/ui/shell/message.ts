import { mount, unmount } from 'svelte';
import Message from './Message.svelte';

let shown: ReturnType<typeof mount> | undefined;

/** Shows a message in place of the last one. With no text, it only closes the last one. */
export function showMessage(text: string, tone: 'warn' | 'fail' = 'warn'): void {
  if (shown) void unmount(shown);
  // Outside an open modal dialog, nothing can be clicked or read aloud.
  const target = document.querySelector('dialog:modal') ?? document.body;
  const props = { text, tone, onclose: () => showMessage('') };
  shown = text ? mount(Message, { target, props }) : undefined;
}
