/** The site's main navigation, in order. */
export const SECTIONS: readonly { title: string; path: string }[] = [
  { title: 'Course', path: '/course/' },
  { title: 'Labs', path: '/labs/' },
  { title: 'Practice', path: '/practice/' },
  { title: 'Workbench', path: '/workbench/' },
  { title: 'Reference', path: '/reference/' },
  { title: 'Glossary', path: '/glossary/' },
  { title: 'Instructors', path: '/instructors/' },
];
