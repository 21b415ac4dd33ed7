import type { Scene } from './scene';

function topicOf({ model }: Scene): string {
  if (model.layout !== 'translation') return model.layout;
  const { purpose, write, segment, offset, linear } = model.access;
  return [purpose, write, segment?.register, offset ?? linear].join();
}

/** Identifies a scene among those of its step, so that it is found again after an edit. */
export function sceneKey(scene: Scene, scenes: readonly Scene[]): string {
  const topic = topicOf(scene);
  return `${topic} ${scenes.filter((each) => topicOf(each) === topic).indexOf(scene)}`;
}
