<!-- @component A bar for each check: how many of those who handed its task in failed it. -->
<script lang="ts">
  import { scaleLinear } from 'd3-scale';
  import { select } from 'd3-selection';
  import 'd3-transition';
  import type { TaskTally } from '$lib/exercise/classroom/marking/statistics';
  import { quantity } from '../quantities';

  interface Props {
    tallies: TaskTally[];
    chosen: { key: string; part: number; title: string } | undefined;
  }

  const GROW_MS = 500;

  let { tallies, chosen = $bindable() }: Props = $props();

  function draw(chart: HTMLElement, { key, students, parts }: TaskTally): void {
    const width = scaleLinear([0, students], ['0%', '100%']);
    const bars = select(chart)
      .selectAll<HTMLButtonElement, unknown>('button')
      .data(
        parts.map((part, index) => ({
          ...part,
          index,
          on: chosen?.key === key && chosen.part === index,
        })),
      )
      .join((enter) => {
        const button = enter.append('button');
        button.append('span').attr('class', 'label');
        button.append('span').attr('class', 'track').append('span').style('width', '0%');
        button.append('span').attr('class', 'count');
        return button;
      })
      .attr('aria-pressed', ({ on }) => on)
      .on(
        'click',
        (_, { on, index, title }) => (chosen = on ? undefined : { key, part: index, title }),
      );
    bars
      .select('.label')
      .text(({ index, title, hidden }) =>
        hidden ? `${index + 1}. ${title} (hidden)` : `${index + 1}. ${title}`,
      );
    bars.select('.count').text(({ failed }) => `${failed} failed`);
    bars
      .select('.track > span')
      .transition()
      .duration(matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : GROW_MS)
      .style('width', ({ failed }) => width(failed));
  }
</script>

{#each tallies as tally (tally.key)}
  <figure aria-label="Failed checks of {tally.title}">
    <figcaption>
      {tally.title} <span class="aside">{quantity(tally.students, 'student')}</span>
    </figcaption>
    <div class="chart" {@attach (chart) => draw(chart, tally)}></div>
  </figure>
{/each}

<style>
  figure {
    margin: 0;
    container-type: inline-size;
  }

  figcaption {
    font-size: 0.875rem;
    font-weight: 600;
  }

  figcaption span {
    margin-left: 0.3rem;
  }

  .chart :global {
    button {
      display: grid;
      grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 4.75rem;
      align-items: center;
      gap: 0 0.75rem;
      width: 100%;
      min-height: 1.625rem;
      padding: 0.15rem 0.4rem;
      border-radius: var(--radius-small);
      font-size: 0.8125rem;
      line-height: 1.3;
      text-align: left;
      overflow-wrap: anywhere;
    }

    button:hover {
      background: var(--sunken);
    }

    button[aria-pressed='true'] {
      background: var(--lit);
      font-weight: 600;
    }

    .track {
      display: flex;
      height: 0.7rem;
      overflow: hidden;
      border-radius: 3px;
      background: var(--line);
    }

    .track > span {
      background: var(--fail);
    }

    .count {
      font-variant-numeric: tabular-nums;
      text-align: right;
    }

    @container (width < 30rem) {
      button {
        grid-template-columns: minmax(0, 1fr) 4.75rem;
      }

      .label {
        grid-column: 1 / -1;
      }
    }
  }
</style>
