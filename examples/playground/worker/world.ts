/** The clock and the dice of one run. After rewind(), they give again just what they gave before. */
export class World {
  readonly #clock: () => number;
  readonly #start: number;
  readonly #date = Date.now();
  // Browsers' clocks are coarse, so a loop that reads one makes long runs of the same reading.
  readonly #journal: { reading: number; lastRead: number }[] = [];
  #entry = 0;
  #reads = 0;
  readonly #seed = crypto.getRandomValues(new Uint32Array(4));
  #state = this.#seed.slice();

  constructor(clock = (): number => performance.now()) {
    this.#clock = clock;
    this.#start = clock();
  }

  rewind(): void {
    this.#entry = this.#reads = 0;
    this.#state = this.#seed.slice();
  }

  get #isReplaying(): boolean {
    return this.#reads < (this.#journal.at(-1)?.lastRead ?? 0);
  }

  /** In milliseconds. */
  elapsed(): number {
    if (this.#isReplaying) {
      const entry = this.#journal[this.#entry]!;
      if (++this.#reads === entry.lastRead) this.#entry++;
      return entry.reading;
    }
    const reading = this.#clock() - this.#start;
    if (this.#journal.at(-1)?.reading === reading) this.#journal.pop();
    this.#journal.push({ reading, lastRead: ++this.#reads });
    return reading;
  }

  date(): number {
    return this.#date + this.elapsed();
  }

  /** Without shared memory a worker has no way to block, so it watches the clock. */
  sleep(milliseconds: number): void {
    if (this.#isReplaying) return;
    const end = this.#clock() + milliseconds;
    while (this.#clock() < end);
  }

  /** By the small chaotic generator SFC32, which is good for games and no good for keys. */
  fillRandom(bytes: Uint8Array): void {
    const state = this.#state;
    for (let index = 0; index < bytes.length; index++) {
      const [a = 0, b = 0, c = 0, counter = 0] = state;
      const word = (a + b + counter) | 0;
      state.set([b ^ (b >>> 9), c + (c << 3), ((c << 21) | (c >>> 11)) + word, counter + 1]);
      bytes[index] = word;
    }
  }
}
