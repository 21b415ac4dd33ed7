/** The pages below /instructors/. */
export const TOOLS = {
  assign: {
    short: 'Assign',
    title: 'Make an assignment',
    summary:
      'Pick labs, lessons and practice, and get one link for the class, or a package for your LMS.',
  },
  write: {
    short: 'Write',
    title: 'Write an exercise',
    summary:
      'Give a statement, a starter, a solution and checks. They are tried on the machine as you type.',
  },
  mark: {
    short: 'Mark',
    title: 'Mark hand-ins',
    summary:
      'Drop what students sent. Everything is run again on this computer, and nothing is uploaded.',
  },
  embed: {
    short: 'Embed',
    title: 'Embed a machine',
    summary:
      'Put a lesson’s machine, a lab, an assignment or a program of your own into any course page.',
  },
};
