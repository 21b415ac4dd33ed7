declare namespace App {
  interface PageState {
    /** Which part of an assignment is open. Its link's fragment is taken by the assignment itself. */
    task?: string;
    report?: boolean;
    /** The check whose run is open on the page for marking. */
    inspected?: { file: string; task: string; part: number };
  }
}

interface Window {
  /** From static/early.js: the changes to the page between its parsing and now. It stops the recording. */
  takeEarlyChanges?(): MutationRecord[];
}
