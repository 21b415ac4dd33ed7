import type { Program } from '../assembler/program';
import { Session, type SessionOptions } from '../debugger/session';
import { LoadError } from '../pc/loaders';

/** A session, or the reason why a program that assembled cannot be loaded, as when it is empty. */
export function startSession(program: Program, options?: SessionOptions): Session | string {
  try {
    return new Session(program, options);
  } catch (error) {
    if (error instanceof LoadError) return error.message;
    throw error;
  }
}
