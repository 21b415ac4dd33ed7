import { execFile, type ExecFileOptions } from 'node:child_process';

/** Runs an emulator until it exits, with any status, or until the timeout kills it. */
export function runToEnd(command: string, args: string[], options: ExecFileOptions) {
  return new Promise<{ printed: string; timedOut: boolean }>((resolve, reject) => {
    const settings = { ...options, killSignal: 'SIGKILL', encoding: 'latin1' } as const;
    execFile(command, args, { ...settings, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (error?.code === 'ENOENT') reject(new Error(`${command} is not installed.`));
      else resolve({ printed: stdout + stderr, timedOut: error?.killed === true });
    });
  });
}
