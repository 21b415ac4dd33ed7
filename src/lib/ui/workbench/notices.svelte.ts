import { InputError } from '../../exercise/exchange/input-error';

export interface Notice {
  text: string;
  tone?: 'fail';
  action?: { title: string; act: () => unknown };
}

/** The one message that the workbench shows about what the user last did. */
export class Notices {
  shown = $state.raw<Notice>();

  show(sentences: readonly string[], action?: Notice['action']): void {
    this.shown = sentences.length > 0 ? { text: sentences.join(' '), action } : undefined;
  }

  /** Does some work, and says why if the user's input is refused or cannot be read. */
  async attempt(work: () => unknown): Promise<void> {
    this.shown = undefined;
    try {
      await work();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof DOMException)) throw error;
      this.shown = { text: error.message, tone: 'fail' };
    }
  }
}
