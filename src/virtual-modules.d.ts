// The modules that markdown/vite-plugin.ts makes during the build.

declare module 'virtual:course' {
  export const chapters: import('./lib/ui/course/outline').Chapter[];
}

declare module 'virtual:lessons' {
  type LessonModule = import('./lib/ui/lesson/lesson-module').LessonModule;
  export const lessons: Record<string, () => Promise<LessonModule>>;
}

declare module 'virtual:labs' {
  export const labs: import('./lib/ui/lab/lab-entry').LabEntry[];
}

declare module 'virtual:glossary' {
  export const terms: import('./lib/ui/course/outline').GlossaryTerm[];
}

declare module 'virtual:rules' {
  export const ruleGroups: ReturnType<typeof import('./lib/ui/reference/catalogue').ruleCatalogue>;
}

declare module '*.md' {
  type LessonModule = import('./lib/ui/lesson/lesson-module').LessonModule;
  const page: LessonModule['default'];
  export default page;
  export const metadata: LessonModule['metadata'];
  export const machines: LessonModule['machines'];
}
