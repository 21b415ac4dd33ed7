<script lang="ts">
  import { COLUMNS, ROWS } from '../../pc/devices/video';
  import { CODE_PAGES, glyphOf } from '../../x86/code-pages';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { keyActions } from './key-events';
  import { GLYPH_HEIGHT, GLYPH_WIDTH, paintScreen, SCREEN_FONT } from './paint-screen';

  let { view }: { view: DebuggerView } = $props();
  let canvas: HTMLCanvasElement;
  let scroller: HTMLElement;
  let fontLoaded = $state(false);
  let painted: { cells: Uint8Array; look: string } | undefined;

  const screen = $derived.by(() => {
    const { machine } = view.live;
    return { cells: machine.screenCells().slice(), cursor: machine.cursor() };
  });
  const rows = $derived(
    Array.from({ length: ROWS }, (_, row) =>
      Array.from({ length: COLUMNS }, (_, column) =>
        glyphOf(screen.cells[(row * COLUMNS + column) * 2], view.codePage),
      )
        .join('')
        .trimEnd(),
    ),
  );
  const lastRow = $derived(rows.findLastIndex(Boolean));

  $effect(() => {
    const loaded = (): void => void (fontLoaded = true);
    document.fonts.load(SCREEN_FONT).then(loaded, loaded);
  });

  $effect(() => {
    const look = `${view.codePage} ${fontLoaded}`;
    const context = canvas.getContext('2d');
    if (!context) return;
    paintScreen(
      context,
      screen.cells,
      painted?.look === look ? painted.cells : undefined,
      view.codePage,
    );
    painted = { cells: screen.cells, look };
  });

  // The panel is seldom tall enough for all the rows, so it keeps the lowest text in view.
  $effect(() => {
    scroller.scrollTop = (canvas.clientHeight * (lastRow + 2)) / ROWS - scroller.clientHeight;
  });

  function onkey(event: KeyboardEvent): void {
    const isShortcut = event.metaKey || (event.ctrlKey && event.key !== 'Control' && !event.altKey);
    if (isShortcut || ['Tab', 'Unidentified', 'Process', 'Dead'].includes(event.key)) return;
    event.preventDefault();
    for (const [key, action] of keyActions(event)) view.pressKey(key, action);
  }

  /** Pasting, and keyboards on a touch screen, give text and no key events. */
  function oninput({ currentTarget }: { currentTarget: HTMLTextAreaElement }): void {
    for (const character of currentTarget.value)
      view.pressKey(character === '\n' ? 'Enter' : character, 'press');
    currentTarget.value = '';
  }
</script>

<div class="monitor" bind:this={scroller}>
  <div class="glass">
    <canvas
      bind:this={canvas}
      width={COLUMNS * GLYPH_WIDTH}
      height={ROWS * GLYPH_HEIGHT}
      aria-hidden="true"
    ></canvas>
    {#if screen.cursor.visible && screen.cursor.row < ROWS}
      <span
        class="cursor"
        style:left="{(100 * screen.cursor.column) / COLUMNS}%"
        style:top="{(100 * (screen.cursor.row + 0.85)) / ROWS}%"
      ></span>
    {/if}
    <pre class="visually-hidden" data-testid="screen-text">{rows.join('\n').trimEnd()}</pre>
    <textarea
      aria-label="Keyboard: what you type here goes to the program"
      autocapitalize="off"
      spellcheck="false"
      onkeydown={onkey}
      onkeyup={onkey}
      {oninput}></textarea>
  </div>
</div>
<div class="foot panel-tools">
  <span class="idle">Click the screen to type.</span>
  <span class="typing">Typing. Tab leaves.</span>
  <select aria-label="Code page" bind:value={view.codePage}>
    {#each CODE_PAGES as page (page)}<option value={page}>{page.toUpperCase()}</option>{/each}
  </select>
</div>

<style>
  @font-face {
    font-family: 'Px IBM VGA8';
    src: url('./font/Px_IBM_VGA8.ttf');
  }

  .monitor {
    flex: 1;
    min-height: 0;
    padding: 4px;
    overflow: auto;
    background: #000;
    color-scheme: dark;
    container-type: size;
  }

  .monitor:focus-within {
    outline: 2px solid var(--focus);
    outline-offset: -2px;
  }

  .glass {
    position: relative;
    min-width: 26rem;
    /* The width is limited so that every row shows, unless the text would then be too small to read. */
    max-width: max(40rem, 160cqh);
    margin: auto;
  }

  canvas {
    display: block;
    width: 100%;
  }

  .cursor {
    position: absolute;
    width: 1.25%;
    height: 0.55%;
    background: #aaa;
  }

  textarea {
    position: absolute;
    inset: 0;
    width: 100%;
    font-size: 1rem;
    opacity: 0;
    resize: none;
  }

  .foot {
    display: flex;
    flex: none;
    align-items: center;
    justify-content: space-between;
    gap: 0.5rem;
    height: 1.75rem;
    padding: 0 0.25rem 0 0.75rem;
    color: var(--muted);
    font-size: 0.75rem;
  }

  .monitor:focus-within + .foot .idle,
  .monitor:not(:focus-within) + .foot .typing {
    display: none;
  }

  select {
    min-height: 1.5rem;
    padding: 0 0.25rem;
    border: 0;
    font-size: inherit;
  }
</style>
