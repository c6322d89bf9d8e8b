// The English keys of people's names. Those of other languages are read as these.

/** Whose name it is, in `customer_name` and in `customer: { name }`. */
export const PERSON =
  "person|people|customer|patient|employee|contact|(?:card|account|policy)holder|recipient|passenger|guest|student|applicant|candidate|beneficiary|buyer|payer|payee|spouse|guardian|author|committer";

export const NAME_KEYS = `(?:first|last|middle|given|family|sur|fore|maiden|birth|legal|real|your|(?:mother|father)s?|${PERSON})name|name(?:first|last|oncard)|[fl]name|cardholder`;
