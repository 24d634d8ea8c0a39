import { ImipError } from '../errors.js';
import type { CardPhrases, ChangePhrases, TimePhrases } from './card-phrases.js';
import { de } from './languages/de.js';
import { en } from './languages/en.js';
import { es } from './languages/es.js';
import { fr } from './languages/fr.js';
import { ja } from './languages/ja.js';
import { pt } from './languages/pt.js';
import type { RulePhrases } from './rule-phrases.js';

/** All that one language says. Each is one file under languages/. */
export interface Catalogue {
  readonly rules: RulePhrases;
  readonly times: TimePhrases;
  readonly changes: ChangePhrases;
  readonly card: CardPhrases;
}

/** The languages in which rules and mails can be worded. */
export const languages = ['en', 'de', 'fr', 'es', 'pt', 'ja'] as const;

/** English, German, French, Spanish, Portuguese or Japanese. */
export type Language = (typeof languages)[number];

const CATALOGUES: Readonly<Record<Language, Catalogue>> = { en, de, fr, es, pt, ja };

export function catalogueOf(language: Language = 'en'): Catalogue {
  if (languages.includes(language)) return CATALOGUES[language];
  const message = `There is no language ${JSON.stringify(language)}. The languages are ${languages.join(', ')}.`;
  throw new ImipError('invalid-argument', message);
}
