<!-- @component A number that is always within its bounds. What is typed outside them goes back. -->
<script lang="ts">
  interface Props {
    value: number;
    min?: number;
    max: number;
    whole?: boolean;
    /** For a field that has no label around it. */
    label?: string;
  }

  let { value = $bindable(), min = 0, max, whole = false, label }: Props = $props();

  function take({ valueAsNumber: typed }: HTMLInputElement): void {
    if (Number.isNaN(typed)) return;
    value = Math.min(max, Math.max(min, whole ? Math.round(typed) : typed));
  }
</script>

<input
  type="number"
  aria-label={label}
  {min}
  {max}
  step={whole ? 1 : 'any'}
  {value}
  style:width="{Math.max(4, `${max}`.length) + 5}ch"
  oninput={({ currentTarget: input }) => input.validity.valid && take(input)}
  onchange={({ currentTarget: input }) => {
    take(input);
    input.value = `${value}`;
  }}
/>
