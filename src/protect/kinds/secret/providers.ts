import { eachLongWord, eachMatch, tableOf } from "../../../text/patterns.ts";
import type { Report } from "../kind.ts";

const ALNUM = "[A-Za-z\\d]";
const UPPER = "[A-Z\\d]";
const HEX = "[\\da-fA-F]";
const URL_SAFE = "[\\w-]";
const DOTTED = "[\\w.-]";
const BASE64 = "[\\w+/=-]";
const UUID = "[\\da-fA-F-]";

/**
 * Credentials that announce themselves, as their providers and the scanners gitleaks and TruffleHog describe them.
 * Prefixes are parted by spaces. The length is the least that follows the prefix, since providers lengthen their keys.
 */
export const PROVIDERS: readonly (readonly [name: string, prefixes: string, alphabet: string, length: number])[] = [
  ["1Password", "ops_eyJ", BASE64, 40],
  ["Adafruit", "aio_", ALNUM, 28],
  ["Adobe", "p8e-", URL_SAFE, 32],
  ["age", "AGE-SECRET-KEY-1", UPPER, 50],
  ["Aiven", "AVNS_", URL_SAFE, 16],
  ["Alibaba Cloud", "LTAI", ALNUM, 12],
  ["Amazon Bedrock", "ABSK bedrock-api-key-", BASE64, 28],
  ["Amazon MWS", "amzn.mws.", UUID, 36],
  ["Anthropic", "sk-ant-", URL_SAFE, 16],
  ["Apify", "apify_api_", ALNUM, 30],
  ["Artifactory", "AKCp cmVmdGtu", ALNUM, 50],
  ["Astra DB", "AstraCS:", "[\\w:]", 40],
  ["Atlassian", "ATATT3 ATCTT3 ATBB", BASE64, 28],
  ["Bitbucket Data Center", "BBDC-", BASE64, 40],
  ["Braintree", "access_token$production$ access_token$sandbox$", "[\\w$]", 40],
  ["Brevo", "xkeysib- xsmtpsib-", URL_SAFE, 64],
  ["Buildkite", "bkua_ bkct_ bkaa_", ALNUM, 40],
  ["Cerebras", "csk-", ALNUM, 40],
  ["CircleCI", "CCIPAT_ CCIPRJ_", URL_SAFE, 40],
  ["Clojars", "CLOJARS_", ALNUM, 60],
  ["Cloudflare", "cfk_ cfut_ cfat_", ALNUM, 40],
  ["Cloudflare Origin CA", "v1.0-", UUID, 100],
  ["Contentful", "CFPAT-", URL_SAFE, 40],
  ["crates.io", "cio", ALNUM, 32],
  ["Databricks", "dapi", HEX, 32],
  ["Deno", "ddp_ ddw_", ALNUM, 36],
  ["DigitalOcean", "dop_v1_ doo_v1_ dor_v1_", ALNUM, 30],
  ["Docker", "dckr_pat_ dckr_oat_ SWMTKN-1-", URL_SAFE, 20],
  ["Doppler", "dp.pt. dp.st. dp.ct. dp.sa. dp.scim. dp.audit.", DOTTED, 40],
  ["Dropbox", "sl.", DOTTED, 130],
  ["Duffel", "duffel_test_ duffel_live_", BASE64, 40],
  ["Dynatrace", "dt0c01. dt0s01. dt0s02. dt0s16.", DOTTED, 60],
  ["EasyPost", "EZAK EZTK", ALNUM, 50],
  ["Figma", "figd_ figu_ figp_", URL_SAFE, 36],
  ["Firecrawl", "fc-", HEX, 32],
  ["Fireworks", "fw_", ALNUM, 22],
  ["Flutterwave", "FLWSECK- FLWSECK_TEST-", URL_SAFE, 12],
  ["Fly.io", "fo1_ fm1a_ fm1r_ fm2_", BASE64, 40],
  ["Frame.io", "fio-u-", BASE64, 60],
  ["GitHub", "ghp_ gho_ ghu_ ghs_ ghr_", ALNUM, 20],
  ["GitHub, fine-grained", "github_pat_", URL_SAFE, 22],
  ["GitLab", "glpat- glptt- gldt- glrt- glrtr- glcbt- gloas- glft- glimt- glagent- glsoat- glffct-", DOTTED, 20],
  ["GitLab runner registration", "GR1348941", URL_SAFE, 20],
  ["Google API", "AIza", URL_SAFE, 30],
  ["Google OAuth", "ya29. GOCSPX-", DOTTED, 20],
  ["Google refresh token", "1//0", URL_SAFE, 40],
  ["Grafana", "glsa_ glc_ eyJrIjoi", BASE64, 30],
  ["Groq", "gsk_", ALNUM, 30],
  ["HashiCorp Vault", "hvs. hvb. hvr.", URL_SAFE, 24],
  ["Heroku", "HRKU-", URL_SAFE, 36],
  ["HubSpot", "pat-na1- pat-na2- pat-eu1-", UUID, 36],
  ["Hugging Face", "hf_ api_org_", ALNUM, 30],
  ["Infracost", "ico-", ALNUM, 32],
  ["42 Intra", "s-s4t2ud- s-s4t2af-", HEX, 64],
  ["Jina", "jina_", URL_SAFE, 56],
  ["Langfuse", "sk-lf-", UUID, 36],
  ["LangSmith", "lsv2_pt_ lsv2_sk_", ALNUM, 32],
  ["LaunchDarkly", "api- sdk- mob-", "[\\da-f-]", 36],
  ["Linear", "lin_api_ lin_oauth_", ALNUM, 30],
  ["LlamaCloud", "llx-", ALNUM, 40],
  ["Mailgun", "key-", ALNUM, 32],
  ["Mapbox", "sk.eyJ", DOTTED, 40],
  ["Meta", "EAA", ALNUM, 80],
  ["Neon", "napi_ npg_", ALNUM, 12],
  ["Netlify", "nfp_ nfc_ nfo_ nfu_", ALNUM, 36],
  ["New Relic", "NRAK- NRAA- NRII- NRIQ- NRRA-", URL_SAFE, 25],
  ["Notion", "ntn_", ALNUM, 30],
  ["Notion, older", "secret_", ALNUM, 43],
  ["npm", "npm_", ALNUM, 30],
  ["NuGet", "oy2", "[a-z\\d]", 43],
  ["NVIDIA", "nvapi-", URL_SAFE, 60],
  ["Octopus Deploy", "API-", UPPER, 26],
  ["OpenAI", "sk-proj- sk-svcacct- sk-admin- sk-service- sk-None-", URL_SAFE, 16],
  ["OpenAI, older, and its like", "sk-", ALNUM, 20],
  ["OpenRouter", "sk-or-", URL_SAFE, 16],
  ["OpenShift", "sha256~", URL_SAFE, 43],
  ["Paddle", "pdl_live_apikey_ pdl_sdbx_apikey_", URL_SAFE, 40],
  ["Perplexity", "pplx-", ALNUM, 32],
  ["Pinecone", "pcsk_", URL_SAFE, 50],
  ["PlanetScale", "pscale_tkn_ pscale_pw_ pscale_oauth_", "[\\w=.-]", 32],
  ["Plaid", "access-sandbox- access-development- access-production-", UUID, 36],
  ["PostHog", "phx_ phs_", URL_SAFE, 40],
  ["Postman", "PMAK- PMAT-", URL_SAFE, 26],
  ["Prefect", "pnu_ pnb_", ALNUM, 36],
  ["Pulumi", "pul-", HEX, 40],
  ["PyPI", "pypi-AgE", URL_SAFE, 30],
  ["Razorpay", "rzp_live_ rzp_test_", ALNUM, 14],
  ["ReadMe", "rdme_", ALNUM, 60],
  ["Render", "rnd_", ALNUM, 24],
  ["Replicate", "r8_", URL_SAFE, 30],
  ["Rootly", "rootly_", HEX, 64],
  ["RubyGems", "rubygems_", ALNUM, 48],
  ["RunPod", "rpa_", ALNUM, 40],
  ["Scalingo", "tk-us-", URL_SAFE, 48],
  ["Sourcegraph", "sgp_", URL_SAFE, 40],
  ["Sentry", "sntrys_ sntryu_ sntrya_ sntryi_", BASE64, 40],
  ["SettleMint", "sm_aat_ sm_pat_ sm_sat_", ALNUM, 16],
  ["Shippo", "shippo_live_ shippo_test_", HEX, 40],
  ["Shopify", "shpat_ shpss_ shpca_ shppa_", ALNUM, 30],
  ["Slack", "xoxa- xoxb- xoxc- xoxe- xoxo- xoxp- xoxr- xoxs- xapp- xwfp- xoxe.xoxb- xoxe.xoxp-", URL_SAFE, 10],
  ["Slack session", "xoxd-", "[\\w%+/=-]", 30],
  ["SonarQube", "squ_ sqp_ sqa_ sqco_", ALNUM, 40],
  ["Square", "sq0atp- sq0csp- sq0csb-", URL_SAFE, 22],
  ["Square access token", "EAAA", URL_SAFE, 60],
  ["Stripe", "sk_live_ sk_test_ sk_prod_ rk_live_ rk_test_ rk_prod_", ALNUM, 10],
  ["Stripe and Svix webhooks", "whsec_", BASE64, 20],
  ["Supabase", "sbp_ sb_secret_", URL_SAFE, 30],
  ["Tailscale", "tskey-", URL_SAFE, 20],
  ["Tavily", "tvly-", URL_SAFE, 28],
  ["Tencent Cloud", "AKID", ALNUM, 32],
  ["Twilio", "SK", HEX, 32],
  ["Typeform", "tfp_", URL_SAFE, 40],
  ["Vercel", "vcp_ vci_ vca_ vcr_ vck_ vercel_blob_rw_", URL_SAFE, 24],
  ["Weights & Biases", "wandb_v1_", URL_SAFE, 40],
  ["WooCommerce", "cs_ ck_", HEX, 40],
  ["X", "AAAAAAAAAAAAAAAAAAAAA", "[A-Za-z\\d%]", 80],
  ["xAI", "xai-", ALNUM, 32],
  ["Yandex Cloud", "AQVN y0_", URL_SAFE, 35],
  ["Zoho", "1000.", "[\\da-f.]", 65],
  ["ElevenLabs and others", "sk_", ALNUM, 32],
];

/** Those that a prefix and a length don't describe. */
const OTHER_SHAPES: Record<string, RegExp> = {
  "1Password secret key": /A3-[A-Z\d]{6}-[A-Z\d-]{11,12}(?:-[A-Z\d]{5}){3}/,
  Airtable: /pat[A-Za-z\d]{14}\.[\da-f]{64}/,
  AWS: /(?:AKIA|ASIA|ABIA|ACCA|A3T[A-Z\d])[A-Z\d]{16}(?![A-Za-z\d])/,
  "Discord bot": /[MNO][\w-]{23,27}\.[\w-]{6}\.[\w-]{27}/,
  "Firebase messaging": /AAAA[\w-]{7}:APA91[\w-]{100}/,
  Harness: /[ps]at\.[\w-]{22}\.[A-Za-z\d]{24}\.[A-Za-z\d]{20}/,
  "HashiCorp Vault, older": /s\.(?=[A-Za-z]{0,23}\d)[A-Za-z\d]{24}(?![\w(])/,
  "Meta app token": /\d{15,16}\|[\w-]{27}/,
  "Password hash": /\$(?:2[abxy]\$\d\d|[156y]|apr1|argon2(?:id?|d)|scrypt|pbkdf2[\w-]{0,8})\$[\w./+=,$]{19,}[\w./+=]/,
  "Password hash, Django": /pbkdf2_sha\d{1,3}\$\d{1,9}\$[\w./+=$]{20,}/,
  Resend: /re_[A-Za-z\d]{8}_[A-Za-z\d]{24}/,
  SendGrid: /SG\.[\w-]{16,64}\.[\w-]{16}/,
  "Stripe client secret": /(?:pi|seti)_[A-Za-z\d]{14,32}_secret_[A-Za-z\d]{20}/,
  Telegram: /(?:bot)?\d{8,10}:AA[\w-]{32}/,
};

/** Those that are known by a mark within or at their end, which is looked for first. */
const MARKED_SHAPES: Record<string, [mark: RegExp, shape: RegExp]> = {
  "Azure keys": [/JQQJ9|\+ASt|AzCa|AzSe|\+ASb|\+AEh|\+ACR|ACDb|AzFu/, /^[\w+/-]{32,}={0,2}$/],
  Mailchimp: [/-us\d/, /^[\da-f]{32}-us\d\d?$/],
  MaxMind: [/_mmk/, /^[A-Za-z\d]{6}_[A-Za-z\d]{29}_mmk$/],
  "Microsoft Entra": [/\dQ~/, /^[\w~.-]{3}\dQ~[\w~.-]{31,34}$/],
  "New Relic licence": [/NRAL/, /^[\da-z]{32}[\dA-Fa-f]{4}NRAL$/],
  "Terraform Cloud": [/\.atlasv1\./, /^[A-Za-z\d]{14}\.atlasv1\.[\w=-]{60,}$/],
};

/** The URLs whose path lets anyone post. */
const WEBHOOK =
  /(?:hooks\.slack\.com\/(?:services|workflows|triggers)|discord(?:app)?\.com\/api\/webhooks|\.office\.com\/webhook(?:b2)?|hooks\.zapier\.com\/hooks\/catch)\/([\w/@-]{12,})/g;

const alternativesOf = (prefixes: string): string => prefixes.replace(/[.$]/g, "\\$&").replaceAll(" ", "|");
const SHAPES = [
  ...PROVIDERS.map(([, prefixes, alphabet, length]) => `(?:${alternativesOf(prefixes)})${alphabet}{${length},}`),
  ...Object.values(OTHER_SHAPES).map(({ source }) => source),
];
/** Each takes the rest of its word along, so that nothing of a longer one shows. */
const SHAPE = new RegExp(String.raw`(?<![A-Za-z\d])(?:${SHAPES.join("|")})[\w-]*`, "g");
const MARKED = Object.values(MARKED_SHAPES);
const MARK = new RegExp(MARKED.map(([mark]) => mark.source).join("|"));
/** No credential is shorter, and few words of a text are this long. */
const MIN_WORD_CHARS = 16;
const IN_WORD = tableOf(/[\w.+/=~:|$%,-]/);
const UNBROKEN = /[\w.+/~-]{32,}={0,2}/g;
/** `hf_hub_download_with_progress_and_retry` has a prefix and a length too. */
const ENDS_IN_WORDS = /[_.-](?:[a-z]{2,12}[_.-]){2}[a-z]{2,12}\.?$|(?:[A-Z][a-z]{2,12}){4}\d{0,3}$/;
/** Base64 of a file has every prefix somewhere. */
const MAX_KEY_CHARS = 2000;
const MAX_MARKED_CHARS = 120;

function findInWord(word: string, offset: number, report: Report): void {
  eachMatch(SHAPE, word, ({ 0: match, index }) => {
    const key = match.endsWith(".") ? match.slice(0, -1) : match;
    const isInBase64 =
      /^[A-Za-z\d]{8}/.test(key) && /[A-Za-z\d+/]{24}[+/]$/.test(word.slice(Math.max(0, index - 25), index));
    const isBlank = key.startsWith("AAAAAAAA") && (!key.includes("%") || key.length > MAX_KEY_CHARS);
    const isName = key.length < 80 && ENDS_IN_WORDS.test(key) && !/\d.*\d.*\d/.test(key);
    if (!isInBase64 && !isBlank && !isName) report(offset + index, offset + index + key.length);
  });
  if (!MARK.test(word)) return;
  eachMatch(UNBROKEN, word, ({ 0: match, index }) => {
    const key = match.replace(/\.$/, "");
    if (key.length <= MAX_MARKED_CHARS && MARKED.some(([mark, shape]) => mark.test(key) && shape.test(key)))
      report(offset + index, offset + index + key.length);
  });
}

export function findProviderCredentials(text: string, report: Report): void {
  eachLongWord(text, MIN_WORD_CHARS, IN_WORD, (start, end) => findInWord(text.slice(start, end), start, report));
  if (text.includes("hook")) eachMatch(WEBHOOK, text, ({ 1: path }, end) => report(end - path.length, end));
}
