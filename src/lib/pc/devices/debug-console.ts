import type { Board, Device } from './device';

/** Bochs and QEMU print what is written here, and answer a read with the port's own number. */
export const DEBUG_PORT = 0xe9;
/** The usual POST card, and the port that many test ROMs use. */
export const POST_PORTS = [0x80, 0x190];

const CHUNK_SIZE = 4096;
const LIMIT_MB = 32;
const CHUNK_LIMIT = (LIMIT_MB << 20) / CHUNK_SIZE;

/** Port E9h and the POST code display. Output is kept in chunks, which snapshots share. */
export class DebugConsole implements Device {
  state = { chunks: [] as readonly string[], tail: '', postCode: undefined as number | undefined };

  constructor(private readonly board: Board) {}

  get text(): string {
    return this.state.chunks.join('') + this.state.tail;
  }

  read(port: number): number {
    return port === DEBUG_PORT ? DEBUG_PORT : (this.state.postCode ?? 0);
  }

  write(port: number, byte: number): void {
    if (port === DEBUG_PORT) this.print(byte);
    else this.state.postCode = byte;
  }

  private print(byte: number): void {
    const { state } = this;
    if (state.chunks.length === CHUNK_LIMIT) {
      return this.board.reportUnsupported(`more than ${LIMIT_MB} MB of output to port E9h`);
    }
    state.tail += String.fromCharCode(byte);
    if (state.tail.length < CHUNK_SIZE) return;
    // V8 keeps a string that was built with += as a tree of pieces. Joining makes it flat and small.
    state.chunks = [...state.chunks, state.tail.split('').join('')];
    state.tail = '';
  }
}
