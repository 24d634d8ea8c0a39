import type { Component } from './component.js';
import { parameterValues, unescapeText } from './property.js';
import { parseLink, unwrapLink } from './wrapped-link.js';

/** Where Teams, Meet and Skype for Business put the link. */
export const VENDOR_CONFERENCES = [
  'X-MICROSOFT-SKYPETEAMSMEETINGURL',
  'X-GOOGLE-CONFERENCE',
  'X-MICROSOFT-ONLINEMEETINGEXTERNALLINK',
];

/** Many scripts put no space after a link, so it ends with its ASCII. Only a Jitsi room is named in any letters. */
const LINK = /https:\/\/(?:meet\.jit\.si\/[\p{L}\p{M}\w-]{1,8000})?[!#-&*-;=?-Z^_a-{}~]{0,8000}/giu;
/** Google Calendar puts `<wbr>` into long links, and some senders escape an ampersand twice. */
const MARKUP = /<wbr ?\/?>|&(?:(?:amp;)+|#(\d{1,7}|x[\da-f]{1,6});|(lt|gt|quot|apos|nbsp);)/gi;
const MEETING_HOSTS: readonly (readonly [host: RegExp, path: RegExp])[] = [
  [/(?:^|\.)teams\.(?:microsoft\.(?:com|us)|live\.com|cloud\.microsoft)$/, /^\/(?:l\/meetup-join|meet)\//],
  [/^meet\.google\.com$/, /^\/(?:[a-z]{3}-[a-z]{4}-[a-z]{3}|lookup\/.)/],
  [/(?:^|\.)(?:zoom\.(?:us|com)|zoomgov\.com)$/, /^\/(?:j|my|w|s)\//],
  [/\.webex\.com$/, /\/(?:j\.php|meet\/|join\/)/],
  [/(?:^|\.)gotomeeting\.com$/, /^\/join\//],
  [/^(?:meet\.jit\.si|whereby\.com|meet\.goto\.com|(?:www\.)?gotomeet\.me)$/, /^\/./],
];

/** One mail has an entry's link compared, listed and shown, and a long text should be searched once. */
const found = new WeakMap<Component, string | null>();

/** The link to the video call: CONFERENCE (RFC 7986), a vendor's property, or a known service's link in the text. */
export function findConference(component: Component): string | null {
  if (!found.has(component)) found.set(component, search(component));
  return found.get(component) ?? null;
}

function search(component: Component): string | null {
  const conferences = component.getAll('CONFERENCE');
  const videos = conferences.filter((one) => /VIDEO/i.test(parameterValues(one, 'feature').join()));
  const declared = [...videos, ...conferences, ...VENDOR_CONFERENCES.flatMap((name) => component.getAll(name))];
  const link = declared.map(({ value }) => unescapeText(value).trim()).find((url) => /^https?:\/\/\S+$/i.test(url));
  if (link !== undefined) return unwrapLink(link);
  for (const name of ['LOCATION', 'URL', 'DESCRIPTION', 'X-ALT-DESC']) {
    for (const [written] of (component.text(name) ?? '').replace(MARKUP, plainText).matchAll(LINK)) {
      const url = unwrapLink(written.replace(/[.,;:!?*~]{1,9}$/, ''));
      if (isMeetingLink(url)) return url;
    }
  }
  return null;
}

/** What a piece of HTML is to a link: nothing, one of its characters, or its end. */
function plainText(markup: string, number?: string, delimiter?: string): string {
  if (number === undefined) return delimiter ? ' ' : markup[0] === '&' ? '&' : '';
  const code = Number(`0${number}`);
  return code > 32 && code < 127 ? String.fromCharCode(code) : ' ';
}

function isMeetingLink(link: string): boolean {
  const url = parseLink(link);
  return url !== null && MEETING_HOSTS.some(([host, path]) => host.test(url.hostname) && path.test(url.pathname));
}
