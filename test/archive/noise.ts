import fc from 'fast-check';

export const uniforms = (count: number, seed: number) =>
  fc.sample(fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })), { seed, numRuns: count }).map((n) => n / (2 ** 30 + 1));

export function gaussians(count: number, seed: number) {
  const u = uniforms(2 * count, seed);
  return Array.from({ length: count }, (_, i) => Math.sqrt(-2 * Math.log(u[i])) * Math.cos(2 * Math.PI * u[count + i]));
}

/** Epochs with exponentially distributed steps, and every twentieth step ten times as long. */
export function unevenEpochs(count: number, meanStepDays: number, seed: number) {
  let mjd = 58_000;
  return uniforms(count, seed).map((u, i) => (mjd -= Math.log(u) * meanStepDays * (i % 20 === 19 ? 10 : 1)));
}

/** An exact sample of the process at the given epochs. */
export function noiseSeries(process: string, noise: number, mjd: number[], seed: number) {
  const [first, second] = [gaussians(mjd.length, seed), gaussians(mjd.length, seed + 1000)];
  let [x, rate] = [0, 0];
  const value = mjd.map((epoch, i) => {
    const dt = i ? epoch - mjd[i - 1] : 0;
    const kick = Math.sqrt(noise * dt) * first[i];
    if (process === 'white') return Math.sqrt(noise) * first[i];
    if (process === 'random-walk') return (x += kick);
    x += (rate + kick / 2) * dt + Math.sqrt((noise * dt ** 3) / 12) * second[i];
    rate += kick;
    return x;
  });
  return { mjd, value };
}
