import { createHash } from 'node:crypto';

const BLOCK_BYTES = 6 * 1024;

/**
 * Reproducible random numbers: SHAKE128 of a key and a counter. Each kind of noise has a key of its own,
 * so switching one on or off leaves the others as they are.
 */
export class RandomStream {
  private readonly key: string;
  private block: Buffer = Buffer.alloc(0);
  private blocksDrawn = 0;
  private at = 0;

  constructor(...key: (string | number)[]) {
    this.key = JSON.stringify(key);
  }

  /** Between 0 and 1, never either. */
  uniform(): number {
    if (this.at === this.block.length) {
      const hash = createHash('shake128', { outputLength: BLOCK_BYTES });
      this.block = hash.update(`${this.key}${this.blocksDrawn++}`).digest();
      this.at = 0;
    }
    this.at += 6;
    return (this.block.readUIntLE(this.at - 6, 6) + 0.5) / 2 ** 48;
  }

  /** Of mean 0 and variance 1 (Box and Muller 1958). */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
