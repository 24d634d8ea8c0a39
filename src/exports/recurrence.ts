export { ImipError } from '../errors.js';
export { LimitError } from '../limits.js';
export {
  type Frequency,
  formatVCalendarRule,
  fromHordeHash,
  fromHordeJson,
  fromKolab,
  type HordeHash,
  type HordeJson,
  type KolabRecurrence,
  type Period,
  parseVCalendarRule,
  Recurrence,
  type RecurrenceJson,
  type RecurrenceOptions,
  type RecurrenceParts,
  Rule,
  type RuleDay,
  type RuleJson,
  type RuleOptions,
  type RuleParts,
  type Skip,
  toHordeHash,
  toHordeJson,
  toKolab,
  type Weekday,
} from '../recurrence/index.js';
export { type DescribeRuleOptions, describeRule, type Language } from '../wording/index.js';
