// Mail filters and Google Calendar rewrite links so that they lead through their own servers. The target is in the link.

/** None of these services has an international name, and `URL` takes quadratic time over a long one. */
const PLAIN_HOST = /^https:\/\/[\w.:-]{1,260}[/?]/i;
const SAFE_LINKS = /\.safelinks\.protection\.(?:outlook\.com|office365\.us)$/;
const PROOFPOINT = /^urldefense\.(?:(?:proofpoint\.)?com|us)$/;
const BASE64URL = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
/** Each forwarding can add a layer, and each layer is read once. */
const MOST_LAYERS = 8;

/** Null unless it is an https link to a host that is written plainly, without a user. */
export function parseLink(link: string): URL | null {
  return PLAIN_HOST.test(link) && URL.canParse(link) ? new URL(link) : null;
}

/** The http or https link inside SafeLinks, Proofpoint's URL Defense and Google's redirects. Any other stays as it is. */
export function unwrapLink(link: string, layers = MOST_LAYERS): string {
  try {
    const target = layers > 0 && targetOf(link)?.replace(/[^!-~]|["<>\\]/gu, encodeURIComponent);
    return target && /^https?:\/\/./i.test(target) ? unwrapLink(target, layers - 1) : link;
  } catch {
    return link;
  }
}

function targetOf(link: string): string | null | undefined {
  const url = parseLink(link);
  if (url === null) return null;
  const { hostname, pathname } = url;
  const parameter = (name: string) => url.searchParams.get(name);
  if (SAFE_LINKS.test(hostname)) return parameter('url');
  if (/^(?:www\.)?google\.(?:com|(?:com?\.)?\w\w)\/url$/.test(hostname + pathname))
    return parameter('q') || parameter('url');
  if (!PROOFPOINT.test(hostname)) return null;
  if (pathname === '/v1/url') return parameter('u');
  if (pathname === '/v2/url') return decodeURIComponent(parameter('u')?.replace(/-/g, '%').replace(/_/g, '/') ?? '');
  return pathname.startsWith('/v3/__') ? proofpointTarget(link) : null;
}

/** Version 3 is `__target__;bytes!`. In the target, `*` stands for the next of the bytes, and `**A` for two, `**B` for three. */
function proofpointTarget(link: string): string | null {
  const end = link.lastIndexOf('__;');
  if (end < 0) return null;
  const [encoded = ''] = link.slice(end + 3).split('!', 1);
  const bytes = atob(encoded.replace(/-/g, '+').replace(/_/g, '/'));
  let next = 0;
  const restored = link.slice(link.indexOf('/v3/__') + 6, end).replace(/\*(?:\*([\w-]))?/g, (_, run?: string) => {
    const start = next;
    next += run ? BASE64URL.indexOf(run) + 2 : 1;
    return bytes
      .slice(start, next)
      .replace(/[^!-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
  });
  // Some gateways fold the two slashes after the scheme into one.
  return next > bytes.length ? null : restored.replace(/^(https?:\/)\b/i, '$1/');
}
