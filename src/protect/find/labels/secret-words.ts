/**
 * A quick test that spares most texts the searches for sentences and commands about secrets. Each of those needs a word
 * with one of these stems, of up to four letters in any case. A space stands for whatever is no ASCII letter.
 */
const STEMS = [
  "pass|nwor|woor|rase|paro|senh|clav| mdp|pwd|pw|psk",
  "toke|jeto|secr|segr|gehe|auth|bear|key| cle| cl |hiav|llav|ssel|sleu",
  " pin| otp| cvv| cvc|code|digo|dice|cred|ogin|og i|gnin|gn i|zuga|ntif|nlog",
  "user|ecur|snmp|mask",
].flatMap((line) => line.split("|"));

const LETTER_BITS = 5;
const STEM_MASK = (1 << (4 * LETTER_BITS)) - 1;
const LETTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  /[a-z]/i.test(String.fromCharCode(code)) ? code & 31 : 0,
);

const withLetter = (stem: number, code: number): number =>
  ((stem << LETTER_BITS) | (code < 128 ? LETTERS[code] : 0)) & STEM_MASK;

const IS_STEM = new Uint8Array(STEM_MASK + 1);
for (const stem of STEMS) {
  const last = [...stem].reduce((sum, letter) => withLetter(sum, letter.charCodeAt(0)), 0);
  // Anything may come before a short stem.
  for (let index = last; index <= STEM_MASK; index += 1 << (stem.length * LETTER_BITS)) IS_STEM[index] = 1;
}

export function maySpeakOfSecret(text: string): boolean {
  let stem = 0;
  for (let at = 0; at < text.length; at++) {
    stem = withLetter(stem, text.charCodeAt(at));
    if (IS_STEM[stem]) return true;
  }
  return IS_STEM[withLetter(stem, 0)] === 1;
}
