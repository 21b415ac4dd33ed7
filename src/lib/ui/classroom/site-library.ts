import { labs } from 'virtual:labs';
import { lessons } from 'virtual:lessons';
import type { ContentLibrary } from '$lib/exercise/classroom/resolved-assignment';

export const siteLibrary: ContentLibrary = {
  lab: async (wanted) => labs.find(({ name }) => name === wanted)?.load(),
  async lesson(id) {
    if (!Object.hasOwn(lessons, id)) return undefined;
    const { metadata, machines, quizzes } = await lessons[id]();
    return {
      title: metadata.title,
      quizzes: quizzes.map(({ id, quiz, machine }) => ({
        id,
        quiz,
        original: machines.find((each) => each.id === machine) ?? machines[0],
      })),
    };
  },
};
