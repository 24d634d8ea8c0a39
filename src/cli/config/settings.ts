import { isMailAddress } from '../../ical/index.js';
import { defaultLimits } from '../../limits.js';
import {
  hasPassword,
  type MailboxSettings,
  parseConfig,
  readConfigText,
  type ServiceOptions,
} from '../../service/index.js';
import { findZone } from '../../time/index.js';
import { findLanguageTag, languages } from '../../wording/index.js';
import { usageFailure } from '../failure.js';
import { type Check, fault, listOf, mapOf, objectOf, oneOf, textThat, valueThat } from './checks.js';

type Shared = 'mailboxes' | 'rooms' | 'plusAddresses' | 'caldavAllowHttp' | 'zoneAliases' | 'limits';

/** The command's config file. It has the service's keys where there are any, and else those of `MailboxOptions`. */
export interface Settings extends MailboxSettings, Pick<ServiceOptions, Shared> {
  readonly addresses?: readonly string[];
  readonly catchAllDomains?: readonly string[];
  readonly store?: string;
  readonly smtp?: string;
  readonly sendmail?: boolean | string;
}

/** These are left for `serve` to check, so that its file also serves the commands that look after its store. */
const SERVICE_ONLY = [
  'lmtp',
  'http',
  'web',
  'rsvp',
  'webhook',
  'domains',
  'aliases',
  'capacity',
  'backoff',
  'keepDays',
  'logLevel',
];

/** An empty file has no settings, so `--config /dev/null` turns the usual one off. */
export function readSettings(path: string): Settings {
  const settings = parseConfig(readConfigText(path) || '{}', path);
  const faults = checkOfFile()(settings, '');
  const { smtp, sendmail } = Object(settings);
  if (smtp && sendmail) faults.push('give "smtp" or "sendmail", not both');
  if (faults.length > 0) throw usageFailure(`${path}: ${faults.join('. ')}.`);
  return settings as Settings;
}

function checkOfFile(): Check {
  const name = textThat(Boolean, 'a text that is not empty');
  const address = textThat(isMailAddress, 'an address such as mira@example.com');
  const domain = textThat(isDomain, 'a domain such as example.com');
  const senders = listOf(textThat((text) => isMailAddress(text) || isDomain(text), 'an address or a domain'));
  const zone = textThat(findZone, 'a time zone such as Europe/Berlin');
  const yesOrNo = valueThat((value) => typeof value === 'boolean', 'true or false');
  const count = valueThat(
    (value) => Number.isSafeInteger(value) && Number(value) > 0,
    'a whole number above 0, without quotes or a unit',
  );
  const ofMailbox = {
    name: textThat(() => true, 'a text'),
    zone,
    language: textThat(findLanguageTag, `one of ${languages.join(', ')}, alone or with a region as in en-US`),
    trust: objectOf({
      acceptFrom: oneOf('anyone', 'known'),
      knownSenders: senders,
      trustedProxies: senders,
      shareFreeBusyWith: senders,
      authservIds: listOf(name),
      dkim: yesOrNo,
    }),
    policy: oneOf('accept-when-free', 'manual'),
    horizonDays: count,
    caldav: location(/^https?:\/\/./i, 'an http:// or https:// URL', 'IMIP_CALDAV_PASSWORD'),
  } satisfies Record<keyof MailboxSettings, Check>;
  const mailboxes = mapOf(address, objectOf(ofMailbox));
  const checks = {
    addresses: listOf(address),
    ...ofMailbox,
    plusAddresses: yesOrNo,
    catchAllDomains: listOf(domain),
    store: location(/^postgres(ql)?:\/\/|^(?!.*:\/\/)./i, 'a path or a postgres:// URL', 'PGPASSWORD'),
    smtp: location(/^smtps?:\/\/./i, 'an smtp:// or smtps:// URL', 'IMIP_SMTP_PASSWORD'),
    sendmail: valueThat(
      (value) => typeof value === 'boolean' || (typeof value === 'string' && value),
      "true, false or a program's name",
    ),
    caldavAllowHttp: yesOrNo,
    zoneAliases: mapOf(name, zone),
    limits: objectOf(Object.fromEntries(Object.keys(defaultLimits).map((limit) => [limit, count]))),
    mailboxes,
    rooms: mailboxes,
  } satisfies Record<keyof Settings, Check>;
  return objectOf(checks, SERVICE_ONLY);
}

/** Config files are copied and published, so they hold no password. */
function location(pattern: RegExp, expected: string, variable: string): Check {
  const check = textThat((text) => pattern.test(text), expected);
  const advice = `set the password as ${variable} in the environment, not in this file`;
  return (value, key) => (hasPassword(value) ? [fault(key, advice)] : check(value, key));
}

function isDomain(text: string): boolean {
  return isMailAddress(`a@${text.replace(/^@/, '')}`);
}
