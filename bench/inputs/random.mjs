const WORDS = `budget review design roadmap hiring launch weekly planning customer workshop figures quarter team sync
  interview contract release training café Übergabe résumé forecast supplier audit sketch onboarding retrospective
  the and for with please bring before after our your next about will have from that this are`.split(/\s+/);

/** Seeded, so that every run measures the same inputs. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = seed;
  }

  /** A whole number from `least` to `most`, by a linear congruential generator. */
  between(least, most) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return least + Math.floor((this.#state / 2 ** 32) * (most - least + 1));
  }

  percent(chance) {
    return this.between(1, 100) <= chance;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  words(least, most) {
    return Array.from({ length: this.between(least, most) }, () => this.pick(WORDS)).join(' ');
  }

  bytes(length) {
    const bytes = Buffer.allocUnsafe(length);
    for (let at = 0; at < length; at++) bytes[at] = this.between(0, 255);
    return bytes;
  }

  hex(length) {
    return this.bytes(length / 2).toString('hex');
  }
}
