import { pathInConfig, storeInConfig } from '../../service/index.js';
import { bareAddress } from '../options/lists.js';
import type { MailboxFlags } from '../options/mailbox.js';
import type { SendingFlags } from '../options/sending.js';
import type { Settings } from './settings.js';

/** The file's settings as the flags that they stand for, for the owner whom `given` or the file names. */
export function flagsOfSettings(file: Settings, path: string, given: MailboxFlags): MailboxFlags & SendingFlags {
  const owner = bareAddress(given.as?.[0] ?? file.addresses?.[0] ?? '').toLowerCase();
  const settings = settingsFor(owner, file);
  const { store, smtp, sendmail, trust = {} } = settings;
  const room = given.room || settings.policy === 'accept-when-free';
  return {
    as: settings.addresses,
    name: settings.name,
    plusAddresses: settings.plusAddresses,
    catchAll: settings.catchAllDomains,
    store: store && storeInConfig(store, path),
    zone: settings.zone,
    language: settings.language,
    zoneAlias: pairsOf(settings.zoneAliases),
    max: pairsOf(settings.limits),
    acceptFrom: trust.acceptFrom,
    knownSender: trust.knownSenders,
    authservId: trust.authservIds,
    dkim: trust.dkim,
    trustProxy: trust.trustedProxies,
    shareFreebusy: trust.shareFreeBusyWith,
    room,
    horizon: room ? settings.horizonDays : undefined,
    caldav: owner ? settings.caldav?.replaceAll('{address}', encodeURIComponent(owner)) : undefined,
    caldavAllowHttp: settings.caldavAllowHttp,
    configured: { smtp, sendmail: sendmail ? programOf(sendmail, path) : undefined },
  };
}

/** Lays the owner's own entry over the rest, as the service does. One owner's name and calendar never go to another. */
function settingsFor(owner: string, file: Settings): Settings {
  const isOwner = (address: string): boolean => address.toLowerCase() === owner;
  const entryIn = (listed: Settings['mailboxes'] = {}) => Object.entries(listed).find(([key]) => isOwner(key))?.[1];
  const room = entryIn(file.rooms);
  const own: Settings | undefined = room ? { policy: 'accept-when-free', ...room } : entryIn(file.mailboxes);
  const { name, catchAllDomains, caldav, ...impersonal } = file;
  const common = file.addresses?.some(isOwner) === false ? impersonal : file;
  return { ...common, ...own, trust: { ...file.trust, ...own?.trust } };
}

/** A bare name is looked for in PATH. */
function programOf(sendmail: string | true, path: string): string {
  if (sendmail === true) return 'sendmail';
  return sendmail.includes('/') ? pathInConfig(sendmail, path) : sendmail;
}

function pairsOf(values: object | undefined): string[] | undefined {
  return values && Object.entries(values).map(([name, value]) => `${name}=${value}`);
}
