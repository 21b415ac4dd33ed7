export const SEGMENT_SENTENCES = {
  'data-privilege': {
    title: 'The data is within reach',
    sentence:
      'A data segment can be loaded only when neither the CPL nor the RPL is above its DPL.',
  },
};
