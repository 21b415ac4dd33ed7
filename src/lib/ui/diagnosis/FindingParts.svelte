<!-- @component One finding in its parts: what happened, the line to change, why, and the lesson. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { chapters } from 'virtual:course';
  import { linesOfFile } from '../../debugger/debug-info';
  import type { Finding } from '../../diagnosis/report';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { syntaxTokens } from '../editor/syntax';
  import CodeText from '../shell/CodeText.svelte';
  import { sitePath } from '../shell/site-path';
  import ConfidenceMark from './ConfidenceMark.svelte';
  import { lessonOf } from './lessons';
  import LineLink from './LineLink.svelte';
  import type { RepairPolicy } from './program-editor';
  import RepairDiff from './RepairDiff.svelte';

  interface Props {
    view: DebuggerView;
    finding: Finding;
    repairs: RepairPolicy;
    onapplied: () => void;
    /** Follows the note on other emulators. */
    children?: Snippet;
  }

  const WITHHELD = {
    task: 'Finding the change is your task.',
    quiz: 'A quiz in this lesson asks you for the change.',
  };

  let { view, finding, repairs, onapplied, children }: Props = $props();
  const { happened, advice, why, otherEmulators, source, related, repair } = $derived(finding);
  const { debugInfo, program } = $derived(view.session);
  const lesson = $derived.by(() => {
    const id = lessonOf(finding, view.diagnosis?.failedTest?.lesson);
    return chapters.flatMap(({ lessons }) => lessons).find((each) => each.id === id);
  });
  const tokens = $derived.by(() => {
    if (!source) return [];
    const text = linesOfFile(debugInfo, source.file)[source.line - 1]?.trim() ?? '';
    const dialect = debugInfo.dialectOf(source.file);
    return dialect ? syntaxTokens(text, dialect) : [{ text }];
  });
  let showsRepair = $state(false);
</script>

<dl>
  <div>
    <dt>What happened</dt>
    <dd><CodeText text={happened} /> <LineLink {view} step={finding.step} /></dd>
  </div>
  {#if source || advice}
    <div class="change">
      <dt>{source ? 'Line to change' : 'Where to look'}</dt>
      <dd>
        {#if source}
          <p class="line">
            <LineLink {view} {source} />
            <code>
              {#each tokens as { text, kind }, at (at)}<span class={kind && `tok-${kind}`}>
                  {text}
                </span>{/each}
            </code>
          </p>
        {/if}
        <div class="advice">
          <p>
            <ConfidenceMark confidence={finding.confidence} />
            <CodeText text={advice} />
            {#if repair && typeof repairs === 'string'}{WITHHELD[repairs]}{/if}
          </p>
          {#if repair && typeof repairs !== 'string'}
            <button
              class="button small"
              aria-expanded={showsRepair}
              onclick={() => (showsRepair = !showsRepair)}
            >
              {showsRepair ? 'Hide the repair' : 'Show the repair'}
            </button>
          {/if}
        </div>
        {#if showsRepair && repair && typeof repairs !== 'string'}
          <RepairDiff {program} {repair} editor={repairs} {onapplied} />
        {/if}
      </dd>
    </div>
  {/if}
  {#if why}
    <div>
      <dt>Why</dt>
      <dd><CodeText text={why} /></dd>
    </div>
  {/if}
  {#if otherEmulators}
    <div>
      <dt>Other emulators</dt>
      <dd><CodeText text={otherEmulators} />{@render children?.()}</dd>
    </div>
  {/if}
  {#if lesson}
    <div>
      <dt>Lesson</dt>
      <dd><a href={sitePath(`/course/${lesson.id}/`)}>{lesson.title}</a></dd>
    </div>
  {/if}
  {#if related.length > 0}
    <div>
      <dt>Related lines</dt>
      <dd class="related">
        {#each related as line, at (at)}<LineLink {view} source={line} />{/each}
      </dd>
    </div>
  {/if}
</dl>

<style>
  dl,
  dd,
  p {
    margin: 0;
  }

  dl > div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: baseline;
    gap: 0 0.75rem;
    padding: 0.2rem 0;
  }

  dt {
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 500;
  }

  dd {
    overflow-wrap: anywhere;
  }

  dl > .change {
    margin: 0.15rem -0.5rem;
    padding: 0.3rem 0.5rem 0.4rem;
    border-radius: var(--radius-small);
    background: var(--sunken);
  }

  .change dt {
    color: var(--text);
    font-weight: 600;
  }

  .line,
  .advice,
  .related {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 0.6rem;
  }

  .line code {
    flex: 1 1 14rem;
    min-width: 0;
    font-size: inherit;
  }

  /* The row is as high as its button, so that nothing moves when the button comes. */
  .advice {
    align-items: center;
    row-gap: 0.3rem;
    min-height: 1.625rem;
  }

  .advice p {
    flex: 1 1 16rem;
  }

  .advice p > :global(.badge) {
    margin-right: 0.2rem;
    vertical-align: -0.05em;
  }

  a {
    display: inline-block;
    line-height: 1.5rem;
  }

  @container (width >= 30rem) {
    dl > div {
      grid-template-columns: var(--label-width) minmax(0, 1fr);
    }
  }
</style>
