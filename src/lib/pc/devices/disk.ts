import type { Device } from './device';

export const SECTOR_SIZE = 512;
/** The control byte in the tables that describe the hard disk: no retries, and more than 8 heads. */
export const DISK_CONTROL = 0xc8;

export interface Geometry {
  cylinders: number;
  heads: number;
  sectorsPerTrack: number;
}

const FLOPPY: Geometry = { cylinders: 80, heads: 2, sectorsPerTrack: 18 };
const HARD_DISK = { heads: 16, sectorsPerTrack: 63 };
const LEAST_CYLINDERS = 20;
const GROUP_SIZE = 256;

type SectorGroup = readonly (Uint8Array | undefined)[];

/** A disk's sectors. Writes go to an overlay, so the image is never changed and history can undo them. */
export class Disk implements Device {
  state = { written: [] as readonly (SectorGroup | undefined)[] };

  private constructor(
    readonly image: Uint8Array,
    readonly geometry: Geometry,
  ) {}

  /** Padded with zeros to 1.44 MB. */
  static floppy(image: Uint8Array): Disk {
    return new Disk(image, FLOPPY);
  }

  /** Padded with zeros to whole cylinders, and to 10 MB. */
  static hard(image: Uint8Array): Disk {
    const cylinderSize = HARD_DISK.heads * HARD_DISK.sectorsPerTrack * SECTOR_SIZE;
    const cylinders = Math.max(Math.ceil(image.length / cylinderSize), LEAST_CYLINDERS);
    return new Disk(image, { ...HARD_DISK, cylinders });
  }

  get sectorCount(): number {
    const { cylinders, heads, sectorsPerTrack } = this.geometry;
    return cylinders * heads * sectorsPerTrack;
  }

  /** The number of a sector, if the disk has one there. Sectors on a track count from 1. */
  sectorAt(cylinder: number, head: number, sector: number): number | undefined {
    const { cylinders, heads, sectorsPerTrack } = this.geometry;
    const exists = cylinder < cylinders && head < heads && sector >= 1 && sector <= sectorsPerTrack;
    return exists ? (cylinder * heads + head) * sectorsPerTrack + sector - 1 : undefined;
  }

  read(sector: number): Uint8Array {
    const written = this.state.written[Math.floor(sector / GROUP_SIZE)]?.[sector % GROUP_SIZE];
    const bytes = new Uint8Array(SECTOR_SIZE);
    bytes.set(written ?? this.image.subarray(sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE));
    return bytes;
  }

  write(sector: number, bytes: Uint8Array): void {
    const groups = [...this.state.written];
    const index = Math.floor(sector / GROUP_SIZE);
    const group = [...(groups[index] ?? [])];
    group[sector % GROUP_SIZE] = bytes;
    groups[index] = group;
    this.state.written = groups;
  }
}
