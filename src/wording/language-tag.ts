import { ImipError } from '../errors.js';
import type { OpenUnion } from '../open-union.js';

const LONGEST_TAG = 100;

/** The languages in which rules and mails can be worded. */
export const languages = ['en', 'de', 'fr', 'es', 'pt', 'ja'] as const;

/** English, German, French, Spanish, Portuguese or Japanese. */
export type Language = (typeof languages)[number];

/** A {@link Language}, or a BCP 47 tag of one, such as `en-US`, which gives that region's dates and clock. */
export type LanguageTag = OpenUnion<Language>;

/** The tag in its canonical spelling. Null for all that is no BCP 47 tag of a known language. */
export function findLanguageTag(tag: unknown): LanguageTag | null {
  if (isLanguage(tag)) return tag;
  if (typeof tag !== 'string' || tag.length > LONGEST_TAG) return null;
  try {
    const [canonical = ''] = Intl.getCanonicalLocales(tag);
    return isLanguage(canonical.split('-')[0]) ? canonical : null;
  } catch {
    return null;
  }
}

/** As {@link findLanguageTag}, but anything else is an error. */
export function toLanguageTag(tag: unknown): LanguageTag {
  const found = findLanguageTag(tag);
  if (found !== null) return found;
  const known = `The languages are ${languages.join(', ')}. One may have a region, as in en-US.`;
  throw new ImipError('invalid-argument', `There is no language ${JSON.stringify(tag)}. ${known}`);
}

export function languageOf(tag: LanguageTag): Language {
  return toLanguageTag(tag).split('-')[0] as Language;
}

export function isLanguage(tag: unknown): tag is Language {
  return languages.includes(tag as Language);
}
