declare namespace App {
  /** Which part of an assignment is open. Its link's fragment is taken by the assignment itself. */
  interface PageState {
    task?: string;
    report?: boolean;
  }
}
