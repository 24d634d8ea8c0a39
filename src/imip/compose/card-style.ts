import type { Tone } from '../../wording/index.js';
import { Markup } from './markup.js';

// One table gives the inline styles, the rules for dark mode in a mail, and the style sheet. `$name` is a colour.

/** Each in light and in dark. */
export const COLORS = {
  paper: ['#ffffff', '#1b1f27'],
  ink: ['#1b2230', '#e8ebf1'],
  quiet: ['#565f70', '#a9b1c0'],
  rule: ['#dfe3ea', '#373e4b'],
  panel: ['#f6f7f9', '#242933'],
  button: ['#e6e9ef', '#39414f'],
  info: ['#1d4ed8', '#9dbcff'],
  'info-pale': ['#eff4ff', '#1e2a45'],
  good: ['#15713a', '#7fd8a0'],
  'good-pale': ['#edf9f0', '#193226'],
  warning: ['#9a4d00', '#f3bd6e'],
  'warning-pale': ['#fff7e8', '#372b18'],
  bad: ['#b42318', '#ffa49b'],
  'bad-pale': ['#fef2f1', '#3d2224'],
  muted: ['#565f70', '#b4bcca'],
  'muted-pale': ['#f1f3f6', '#2a303b'],
} as const satisfies Record<Tone | `${Tone}-pale` | (string & {}), readonly [string, string]>;

const TONES: readonly Tone[] = ['info', 'good', 'warning', 'bad', 'muted'];
const FONT = "font-family:-apple-system,'Segoe UI',Roboto,Inter,Helvetica,Arial,sans-serif";
const BARE = 'margin:0;border:0;background:none';
const CELL = `${BARE};padding:0;vertical-align:middle;text-align:left;${FONT}`;
const COLUMN = 'display:inline-block;vertical-align:top';

/** By class, less its `imip-`. Of two classes on one element, the later one here wins. */
const STYLES = {
  card:
    'max-width:600px;box-sizing:border-box;background:$paper;color:$ink;border:1px solid $rule;border-radius:12px;' +
    `overflow:hidden;${FONT};font-size:15px;font-weight:400;line-height:1.5;text-align:left;white-space:normal;` +
    'overflow-wrap:anywhere;word-break:break-word',
  gap: 'height:12px',
  header: 'padding:20px;background:$tone-pale',
  table: `${BARE};width:100%;border-collapse:collapse`,
  cells: BARE,
  cell: CELL,
  'leaf-cell': `${CELL};width:76px`,
  leaf:
    'width:60px;background:$paper;border-radius:9px;overflow:hidden;box-shadow:0 1px 3px #0003;text-align:center;' +
    'font-size:11px;line-height:18px',
  month: 'background:$tone;color:$paper;font-weight:700;text-transform:uppercase',
  day: 'padding-top:4px;font-size:24px;font-weight:700;line-height:24px;color:$ink',
  label: 'font-size:13px;font-weight:600;line-height:1.5;color:$tone',
  title: 'font-size:21px;font-weight:700;line-height:1.25;color:$ink;text-align:left',
  body: 'padding:18px 20px 14px',
  sentence: 'margin:0 0 12px',
  state: 'margin:0 0 14px;padding:9px 12px;background:$tone-pale;color:$tone;border-radius:8px;font-weight:600',
  detail: 'font-size:14px;font-weight:400;color:$ink',
  comment: 'margin:0 0 14px;padding:2px 0 2px 12px;border-left:3px solid $tone',
  changes: 'margin:0 0 12px;padding:10px 12px 6px;background:$panel;border-radius:8px',
  caption: 'font-size:13px;font-weight:600',
  new: 'display:inline-block;font-weight:600',
  row: 'padding:5px 0',
  // Two columns where there is room. On a phone the second falls below the first, with no need of a media query.
  heading: `${COLUMN};width:116px;font-size:13px;line-height:22px;color:$quiet`,
  value: `${COLUMN};width:100%;max-width:440px`,
  'change-heading': `${COLUMN};width:104px;font-size:13px;line-height:22px;color:$quiet`,
  'change-value': `${COLUMN};width:100%;max-width:428px`,
  note: 'display:inline-block;font-size:13px',
  link: 'color:$info;text-decoration:underline',
  address: 'color:$ink;text-decoration:none',
  quiet: 'color:$quiet',
  good: 'color:$good',
  warning: 'color:$warning',
  bad: 'color:$bad',
  buttons: 'padding:14px 20px;border-top:1px solid $rule;background:$panel',
  question: 'margin:0 0 4px;font-weight:600',
  // Outlook for Windows ignores the padding of a link, but draws its border.
  button:
    'display:inline-block;margin:4px 4px 4px 0;padding:0;border-style:solid;border-width:10px 14px;' +
    `border-color:$button;border-radius:8px;background:$button;color:$ink;${FONT};font-size:15px;font-weight:600;` +
    'line-height:22px;text-decoration:none;cursor:pointer',
  primary: 'border-color:$info;background:$info;color:$paper',
  more: 'margin:6px 0 0;font-size:13px',
  description: 'padding:16px 20px 18px;border-top:1px solid $rule;font-size:14px',
};

type ClassName = keyof typeof STYLES;
const COLOR = /\$([a-z-]+)/g;
const DARK_MODE = '@media (prefers-color-scheme:dark)';

/** Gives the attributes of an element of these classes. */
export type Styler = (...names: ClassName[]) => Markup;

/** How a card is styled. */
export interface Styling {
  readonly styles: 'inline' | 'classes';
  /** `auto` follows the reader's dark mode. */
  readonly colorScheme: 'auto' | 'light' | 'dark';
}

const attributesByKey = new Map<string, Markup>();

export function stylerOf({ styles, colorScheme }: Styling, tone: Tone): Styler {
  return (...names) => {
    const key = `${styles} ${colorScheme} ${tone} ${names}`;
    let attributes = attributesByKey.get(key);
    if (attributes === undefined) {
      const style = styles === 'inline' ? ` style="${inlineStyle(names, colorScheme, tone)}"` : '';
      // The card's own class stands in the template, since hosts look for it beside `lang`.
      const classes = names.includes('card') ? '' : `class="${names.map((name) => `imip-${name}`).join(' ')}"`;
      attributes = new Markup(classes + style);
      attributesByKey.set(key, attributes);
    }
    return attributes;
  };
}

/** A browser that does not know `light-dark()` keeps the declaration before it. */
function inlineStyle(names: readonly ClassName[], colorScheme: Styling['colorScheme'], tone: Tone): string {
  const declarations = names.map((name) => STYLES[name]).join(';');
  const fixed = painted(declarations, tone, ([light, dark]) => (colorScheme === 'dark' ? dark : light));
  const following = colored(declarations).map((one) => painted(one, tone, (pair) => `light-dark(${pair})`));
  const scheme = names.includes('card') ? [`color-scheme:${colorScheme.replace('auto', 'light dark')}`] : [];
  if (colorScheme === 'light') return fixed;
  return [fixed, ...(colorScheme === 'auto' ? following : []), ...scheme].join(';');
}

function colored(declarations: string): string[] {
  return declarations.split(';').filter((declaration) => declaration.includes('$'));
}

function painted(declarations: string, tone: Tone, pick: (pair: readonly [string, string]) => string): string {
  return declarations.replace(COLOR, (_, name: string) => pick(COLORS[name.replace('tone', tone) as Tone]));
}

const darkRulesByTone = new Map<Tone, Markup>();

/** For the head of a mail, whose inline styles are light. A mail program that drops it shows the light card. */
export function darkModeRules(tone: Tone): Markup {
  let rules = darkRulesByTone.get(tone);
  if (rules === undefined) {
    const overrides = Object.entries(STYLES).map(([name, declarations]) => {
      const dark = colored(declarations).map((one) => `${painted(one, tone, (pair) => pair[1])}!important`);
      return dark.length === 0 ? '' : `.imip-${name}{${dark.join(';')}}`;
    });
    rules = new Markup(`${DARK_MODE}{${overrides.join('')}}`);
    darkRulesByTone.set(tone, rules);
  }
  return rules;
}

/** The CSS for cards that are rendered with `styles: 'classes'`. Serve it as a file, or allow it by its hash. */
export function cardStyleSheet(): string {
  const palette = (index: 0 | 1) =>
    [
      ...Object.entries(COLORS).map(([name, pair]) => `--imip-${name}:${pair[index]}`),
      `color-scheme:${index === 0 ? 'light' : 'dark'}`,
    ].join(';');
  // `:where` keeps each rule at the weight of one class, so that a host's later rule wins.
  const lines = [
    `.imip-card{${palette(0)}}`,
    `${DARK_MODE}{.imip-card:where(:not([data-color-scheme=light])){${palette(1)}}}`,
    `.imip-card:where([data-color-scheme=dark]){${palette(1)}}`,
    ...TONES.map(
      (tone) =>
        `.imip-card:where([data-tone=${tone}]){--imip-tone:var(--imip-${tone});--imip-tone-pale:var(--imip-${tone}-pale)}`,
    ),
    ...Object.entries(STYLES).map(([name, style]) => `.imip-${name}{${style.replace(COLOR, 'var(--imip-$1)')}}`),
    '.imip-button:hover{filter:brightness(.94)}',
    '.imip-card :focus-visible{outline:2px solid var(--imip-info);outline-offset:2px}',
  ];
  return `${lines.join('\n')}\n`;
}
