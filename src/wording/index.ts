// Sentences for people about rules, times, changes and messages, with one file for each language.
// It decides nothing.

export type { Answer, Purpose, RsvpLinks } from './card-phrases.js';
export type { Line } from './card-rows.js';
export { catalogueOf } from './catalogue.js';
export { type ChangeOptions, changeText, describeChange, type WordedChange } from './describe-change.js';
export { type Card, describeMessage, type Message, type RsvpButtons } from './describe-message.js';
export { describeRecurrence } from './describe-recurrence.js';
export { type DescribeRuleOptions, describeRule } from './describe-rule.js';
export { describeTimes, type Reader } from './describe-times.js';
export { describeView } from './describe-view.js';
export {
  findLanguageTag,
  type Language,
  type LanguageTag,
  languageOf,
  languages,
  toLanguageTag,
} from './language-tag.js';
export { oneLine } from './plain-text.js';
export type { Tone } from './tone.js';
export { withoutMarkup } from './without-markup.js';
