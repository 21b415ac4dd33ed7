import type { EditableRegister } from '../../debugger/edits';

/** A register or a structure in memory that can be shown as bit fields and edited. */
export interface BitFieldSubject {
  readonly title: string;
  /** An id of x86/formats, or `entry` for a descriptor or gate, whose own bits say which it is. */
  readonly format: string;
  readonly place:
    | { readonly register: EditableRegister }
    | { readonly linear: number }
    | { readonly physical: number };
}

/** Which part of something large a figure shows: the first row of a table, a range of addresses. */
export type Viewport = Readonly<Partial<Record<string, number>>>;

/** What a click on a shape does. `label` names it for a screen reader and in a tooltip. */
export type ShapeAction = { readonly label: string } & (
  | { readonly kind: 'inspect'; readonly subject: BitFieldSubject }
  /** Gives a field its next value, which flips a flag and counts a privilege level round. */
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
