import { getDepth, isComplex, isSimple, typeStats } from "../compat/json-tools/analyze.ts";
import { decrypt, encrypt } from "../compat/json-tools/encrypt.ts";
import { obfuscate } from "../compat/json-tools/obfuscate.ts";
import { transform } from "../compat/json-tools/transform.ts";

export { decrypt, encrypt, getDepth, isComplex, isSimple, obfuscate, transform, typeStats };

/**
 * Everything at once, as a default import of @tsmx/json-tools gives it.
 *
 * @example
 * import jt from "tamis/json-tools";
 * jt.obfuscate.creditCards(order);
 */
export default { decrypt, encrypt, getDepth, isComplex, isSimple, obfuscate, transform, typeStats };
