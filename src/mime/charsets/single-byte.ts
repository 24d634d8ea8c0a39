import { Bytes } from '#runtime';
import { valueIn } from '../../generated-table.js';
import { singleByteCharsets } from './table.generated.js';

/** The decoder of a charset with one byte a character, or null if the table has none of that name. */
export function singleByteDecoder(charset: string): ((bytes: Bytes) => string) | null {
  const codes = singleByteCodes(charset);
  if (!codes) return null;
  return (bytes) => {
    const wide = Bytes.allocUnsafe(bytes.length * 2);
    for (let index = 0; index < bytes.length; index++) {
      const code = codes[bytes[index] ?? 0] ?? 0;
      wide[index * 2] = code & 0xff;
      wide[index * 2 + 1] = code >> 8;
    }
    return wide.toString('utf16le');
  };
}

/**
 * Decodes one charset of the generated table: `model#steps`. The model is a like charset, or else Latin-1, and there is
 * a step for each of the last bytes. A space keeps the model's character, and `!` leaves the byte without one. Any other
 * step is the distance from the code point of the last such step.
 */
function singleByteCodes(charset: string): Uint16Array | null {
  const encoded = valueIn(singleByteCharsets, charset);
  if (encoded === null) return null;
  const [model = '', text = ''] = encoded.split('#');
  const codes = singleByteCodes(model) ?? new Uint16Array(256).map((_, byte) => byte);
  const steps = text.match(/[_-~]*./g) ?? [];
  let code = 0;
  steps.forEach((step, index) => {
    if (step === ' ') return;
    if (step !== '!') code += distanceOf(step);
    codes[256 - steps.length + index] = step === '!' ? 0xfffd : code;
  });
  return codes;
}

/** Digits in base 32 from `_` on, and a last one in base 52 from `(` on. An odd number stands for a negative one. */
function distanceOf(step: string): number {
  let number = 0;
  for (let index = 0; index < step.length - 1; index++) number = number * 32 + step.charCodeAt(index) - 95;
  number = number * 52 + step.charCodeAt(step.length - 1) - 40;
  return number % 2 ? -(number + 1) / 2 : number / 2;
}
