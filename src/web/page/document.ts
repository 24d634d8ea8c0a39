import { sha256 } from '#runtime';
import { type Content, cardStyleSheet, html, Markup } from '../../imip/index.js';
import type { LanguageTag, Tone } from '../../wording/index.js';

/** The notice and the form take their colours from the card's variables. */
const PAGE_STYLE = `
html{color-scheme:light dark;background:#eef0f4;-webkit-text-size-adjust:100%}
@media (prefers-color-scheme:dark){html{background:#101319}}
body{margin:0}
main{display:grid;grid-template-columns:minmax(0,600px);gap:14px;justify-content:center;padding:clamp(12px,6vw - 12px,56px) 12px 40px}
main>.imip-card{box-shadow:0 1px 2px #0000000d,0 8px 28px #0000000f}
.notice{display:flex;flex-wrap:wrap;gap:14px;align-items:flex-start;padding:18px 20px}
.notice>div{flex:1 1 0}
.notice button{align-self:center}
.notice svg{flex:none;box-sizing:border-box;width:40px;height:40px;padding:9px;border-radius:50%;background:var(--imip-tone-pale);fill:none;stroke:var(--imip-tone);stroke-width:2.2;stroke-linecap:round;stroke-linejoin:round}
.notice h1,.notice h2{margin:0;font-size:18px;line-height:1.3}
.notice ul{margin:8px 0 0;padding-left:18px}
.notice li{padding:3px 0}
.notice a{color:inherit;font-weight:600}
.notice p>a{display:inline-block;padding:4px 0;color:var(--imip-tone)}
.notice p{margin:2px 0 0;color:var(--imip-quiet)}
.notice .highlight{margin:4px 0;font-size:17px;font-weight:600;color:var(--imip-tone)}
.notice:only-child{display:grid;justify-items:center;margin-top:12vh;padding:36px 28px 40px;text-align:center}
.notice:only-child svg{width:56px;height:56px;padding:14px}
.notice:only-child h1{margin-bottom:8px;font-size:21px}
form{display:grid;gap:14px;padding:4px 0 6px}
fieldset{min-width:0;margin:0;padding:0;border:0}
legend{margin-bottom:8px;padding:0;font-weight:600}
.choices{display:flex;flex-wrap:wrap;gap:8px}
.choice{display:flex;flex:1 1 140px;gap:10px;align-items:center;box-sizing:border-box;min-height:46px;padding:8px 14px;border:1px solid var(--imip-rule);border-radius:9px;background:var(--imip-paper);font-weight:600;cursor:pointer}
.choice:hover{border-color:var(--tone)}
.choice:has(:checked){border-color:var(--tone);background:var(--pale);color:var(--tone);box-shadow:inset 0 0 0 1px var(--tone)}
.choice input{flex:none;width:18px;height:18px;margin:0;accent-color:var(--tone)}
.accept{--tone:var(--imip-good);--pale:var(--imip-good-pale)}
.tentative{--tone:var(--imip-warning);--pale:var(--imip-warning-pale)}
.decline{--tone:var(--imip-bad);--pale:var(--imip-bad-pale)}
.note label{font-size:13px;color:var(--imip-quiet)}
.note textarea{display:block;box-sizing:border-box;width:100%;margin-top:4px;padding:9px 12px;border:1px solid #838b99;border-radius:9px;background:var(--imip-paper);color:inherit;font:inherit;font-size:16px;resize:vertical}
.send{display:flex;flex-wrap:wrap;gap:8px 16px;align-items:center;font-size:13px;color:var(--imip-quiet)}
main .imip-button{margin:0;border-width:12px 22px}
@media (max-width:480px){.choice,main .imip-button{flex:1 1 100%}.send{justify-content:center}}
`;

const SIGNS = {
  tick: 'M5 12.5l4.5 4.5L19 7.5',
  cross: 'M6.5 6.5l11 11M17.5 6.5l-11 11',
  question: 'M8.5 8.5a3.5 3.5 0 1 1 5 3.2c-1 .5-1.5 1.2-1.5 2.3M12 18.5v.1',
  clock: 'M12 3a9 9 0 1 0 .01 0M12 7.5V12l3 2',
  envelope: 'M3.5 6h17v12.5h-17zM4 7l8 6.5L20 7',
  alert: 'M12 5v9M12 18.5v.1',
};

/** What a page says before its card. */
export interface PageNotice {
  readonly tone: Tone;
  readonly sign: keyof typeof SIGNS;
  readonly heading: string;
  readonly highlight?: string | undefined;
  readonly text: string;
  readonly details?: Content;
  readonly action?: Content;
}

/** A whole page. */
export interface Page {
  readonly status: number;
  readonly language: LanguageTag;
  readonly title: string;
  readonly notice: PageNotice;
  readonly further?: readonly PageNotice[];
  readonly card?: Content;
}

let style: { readonly sheet: Markup; readonly hash: string } | undefined;

function styleOfPages(): NonNullable<typeof style> {
  if (style) return style;
  const sheet = cardStyleSheet() + PAGE_STYLE;
  const hash = `${sha256([sheet], 'base64url').replaceAll('-', '+').replaceAll('_', '/')}=`;
  style = { sheet: new Markup(sheet), hash };
  return style;
}

/** The address of a page is its guest's key, so no other site, cache or search engine may learn it. */
export function pageHeaders(): Record<string, string> {
  const { hash } = styleOfPages();
  return {
    'Content-Security-Policy': `default-src 'none'; style-src 'sha256-${hash}'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'`,
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
    'X-Robots-Tag': 'noindex, nofollow',
    'X-Frame-Options': 'DENY',
    'X-Content-Type-Options': 'nosniff',
    'Cross-Origin-Resource-Policy': 'same-origin',
  };
}

export function pageResponse({ status, language, title, notice, further = [], card }: Page): Response {
  const { source } = html`
    <!DOCTYPE html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width,initial-scale=1">
        <meta name="referrer" content="no-referrer">
        <meta name="robots" content="noindex,nofollow">
        <title>${title}</title>
        <style>${styleOfPages().sheet}</style>
      </head>
      <body>
        <main>
          ${noticeHtml(notice, html`<h1>${notice.heading}</h1>`)}
          ${further.map((one) => noticeHtml(one, html`<h2>${one.heading}</h2>`))}
          ${card}
        </main>
      </body>
    </html>`;
  return new Response(source, { status, headers: { 'Content-Type': 'text/html; charset=utf-8', ...pageHeaders() } });
}

function noticeHtml({ tone, sign, highlight, text, details, action }: PageNotice, heading: Markup): Markup {
  return html`
    <div class="imip-card notice" data-tone="${tone}">
      <svg viewBox="0 0 24 24" aria-hidden="true"><path d="${SIGNS[sign]}"/></svg>
      <div>
        ${heading}
        ${highlight && html`<p class="highlight">${highlight}</p>`}
        <p>${text}</p>
        ${details}
      </div>
      ${action}
    </div>`;
}
