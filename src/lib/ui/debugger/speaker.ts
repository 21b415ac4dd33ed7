const VOLUME = 0.04;
const AUDIBLE = { lowest: 20, highest: 20_000 };

let audio: { context: AudioContext; wave: OscillatorNode; gain: GainNode } | undefined;

/** Sounds the PC speaker's square wave, or silences it. */
export function sound(hertz: number | undefined): void {
  const audible = hertz !== undefined && hertz >= AUDIBLE.lowest && hertz <= AUDIBLE.highest;
  if (audible && !audio) {
    const context = new AudioContext();
    const wave = new OscillatorNode(context, { type: 'square' });
    audio = { context, wave, gain: new GainNode(context, { gain: 0 }) };
    wave.connect(audio.gain).connect(context.destination);
    wave.start();
  }
  if (!audio) return;
  if (audible) {
    audio.wave.frequency.value = hertz;
    void audio.context.resume();
  }
  // A short ramp, since a jump would click.
  audio.gain.gain.setTargetAtTime(audible ? VOLUME : 0, audio.context.currentTime, 0.003);
}
