/** URI templates (RFC 6570), as far as needed to tell a client's values from the server's own text. */

const EXPRESSIONS = /((?:\{[+#./;?&]?[\w.%:*,-]+\})+)/;

export interface UriTemplate {
  /** One more than there are `expressions`. */
  literals: string[];
  /** Neighbours count as one. */
  expressions: string[];
}

export function parseTemplate(template: string): UriTemplate {
  const parts = template.split(EXPRESSIONS);
  return {
    literals: parts.filter((_, index) => index % 2 === 0),
    expressions: parts.filter((_, index) => index % 2 === 1),
  };
}

/** What stands in a URI for each of a template's expressions, if the URI fits the template. */
export function expansionsIn(uri: string, { literals }: UriTemplate): string[] | undefined {
  if (literals.length < 2 || !uri.startsWith(literals[0])) return undefined;
  const last = literals[literals.length - 1];
  const expansions: string[] = [];
  let done = literals[0].length;
  for (const literal of literals.slice(1, -1)) {
    const start = uri.indexOf(literal, done);
    if (start < 0) return undefined;
    expansions.push(uri.slice(done, start));
    done = start + literal.length;
  }
  const end = uri.length - last.length;
  return end >= done && uri.endsWith(last) ? [...expansions, uri.slice(done, end)] : undefined;
}

/** Encodes all but some signs. A value that was found in a URI is encoded already, and stays so. */
function encoded(value: string, keptSigns: string): string {
  const encodeSign = (sign: string): string =>
    sign.length === 3 || keptSigns.includes(sign) ? sign : encodeURIComponent(sign.toWellFormed());
  return value.replace(/%[\da-fA-F]{2}|\W/gu, encodeSign);
}

/**
 * A value as it has to be spelled in a URI (RFC 6570 §3.2.1).
 * @param before What stands before it: in the expansion or, where no template is known, in the URI.
 */
export function spelledInUri(value: string, before: string, expression: string | undefined): string {
  const isInQuery = before.includes("?");
  if (expression === undefined) return encoded(value, isInQuery ? "@:" : "@:+");
  const allowsReserved = /\{[+#]/.test(expression) && !(isInQuery && /\{[?&]/.test(expression));
  return encoded(value, allowsReserved ? ":/?#[]@$&+,;=" : "");
}
