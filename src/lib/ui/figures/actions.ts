import type { EditableRegister } from '../../debugger/edits';
import type { Address } from '../../x86/address';

/** A register or a structure in memory that can be shown as bit fields and edited. */
export interface BitFieldSubject {
  readonly title: string;
  /** An id of x86/formats, or `entry` for a descriptor or gate, whose own bits say which it is. */
  readonly format: string;
  readonly place:
    | { readonly register: EditableRegister }
    | { readonly linear: Address }
    | { readonly physical: Address };
}

/** Which part of something large a figure shows: the first row of a table, a range of addresses. */
export type Viewport = Readonly<Partial<Record<string, number>>>;

/** What a click on a shape does. `label` names it for a screen reader and in a tooltip. */
export type ShapeAction = { readonly label: string } & (
  | { readonly kind: 'inspect'; readonly subject: BitFieldSubject }
  /** Gives a field its next value, so a flag flips, and a privilege level goes from 3 back to 0. */
  | { readonly kind: 'cycle'; readonly subject: BitFieldSubject; readonly field: string }
  | { readonly kind: 'seek'; readonly step: number }
  | { readonly kind: 'browse'; readonly viewport: Viewport }
);

export function inspectAction(subject: BitFieldSubject): ShapeAction {
  return { kind: 'inspect', subject, label: `Edit the bits of ${subject.title}` };
}

export function cycleAction(subject: BitFieldSubject, field: string, name: string): ShapeAction {
  return { kind: 'cycle', subject, field, label: `Change ${name} of ${subject.title}` };
}
