import type { Build } from './project/build';
import type { Project } from './project/project';

/** Assembles in a worker, so that no source can hold up typing. Give it one project at a time. */
export class Builder {
  #worker: Worker | undefined;

  async build(project: Project): Promise<Build> {
    try {
      return await this.#inWorker(project);
    } catch {
      // The browser allows no worker, or a site update has taken its script away.
      this.stop();
      const { buildProject } = await import('./project/build');
      return buildProject(project);
    }
  }

  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  #inWorker(project: Project): Promise<Build> {
    this.#worker ??= new Worker(new URL('./build-worker.ts', import.meta.url), { type: 'module' });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Build>) => resolve(data);
      worker.onerror = reject;
      worker.postMessage(project);
    });
  }
}
