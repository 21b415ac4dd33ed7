/** The files that a PC can run. An image says what to load, and nothing about its source. */

export type ImageKind = 'com' | 'exe' | 'boot' | 'rom';

export interface Image {
  kind: ImageKind;
  /** The whole file. Image offsets count from its start, but in an .EXE from after the header. */
  bytes: Uint8Array;
}
