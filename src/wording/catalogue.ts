import { BoundedCache } from '../bounded-cache.js';
import type { CardPhrases, ChangePhrases, TimePhrases } from './card-phrases.js';
import { isLanguage, type Language, type LanguageTag, languageOf, toLanguageTag } from './language-tag.js';
import { de } from './languages/de.js';
import { en } from './languages/en.js';
import { es } from './languages/es.js';
import { fr } from './languages/fr.js';
import { ja } from './languages/ja.js';
import { pt } from './languages/pt.js';
import { inRegion } from './region.js';
import type { RulePhrases } from './rule-phrases.js';

/** All that one language says. Each is one file under languages/. */
export interface Catalogue {
  readonly rules: RulePhrases;
  readonly times: TimePhrases;
  readonly changes: ChangePhrases;
  readonly card: CardPhrases;
}

const CATALOGUES: Readonly<Record<Language, Catalogue>> = { en, de, fr, es, pt, ja };
const regionalCatalogues = new BoundedCache<Catalogue>(64);

export function catalogueOf(tag: LanguageTag = 'en'): Catalogue {
  if (isLanguage(tag)) return CATALOGUES[tag];
  return regionalCatalogues.get(typeof tag === 'string' ? tag : toLanguageTag(tag), (given) => {
    const canonical = toLanguageTag(given);
    return isLanguage(canonical) ? CATALOGUES[canonical] : inRegion(CATALOGUES[languageOf(canonical)], canonical);
  });
}
