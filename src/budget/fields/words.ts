/**
 * What the English words of keys are about. The lists are model-written, and weights.ts says what each is worth.
 * A topic has two lists: the words that readers often ask about, and those that they seldom do.
 */
export const TOPIC_WORDS = {
  name: [
    `name title subject headline label display hostname filename fullname symbol ticker login username summary
    question callsign moniker headsign nombre titre titel nom naam nome`,
    "caption nickname heading term domain alias handle surname fqdn subtitle abbreviation abbr acronym nick",
  ],
  prose: [
    "message msg text comment body content description desc reason query command cmd statement sql diagnosis",
    `note review detail info overview excerpt answer phrase explanation remark snippet abstract synopsis bio about
    blurb memo preview instruction help hint tooltip narrative tagline teaser solution recommendation caveat log output`,
  ],
  id: [
    "id key number sku pid iid",
    "no num nr identifier isbn pk code serial ean upc doi issn isin cusip barcode iata icao",
  ],
  hash: [
    "sha txid",
    `uuid guid uid hash checksum etag fingerprint digest token signature arn urn ref reference slug cursor oid gid md
    shasum integrity nonce salt secret password descriptor ulid purl cpe crc thumbprint`,
  ],
  status: [
    "status state phase result outcome conclusion health severity level verdict",
    "condition stage resolution lifecycle error disposition decision risk urgency impact availability trend grade",
  ],
  standing: [
    `ready active enabled available online healthy success successful ok passed failed completed done running paid
    reachable connected up alive delivered`,
    `closed cancelled canceled resolved disabled deprecated merged open locked archived suspended verified approved
    unread read pending blocked expired valid bounced refunded answered acknowledged installed stale offline`,
  ],
  class: [
    "type kind category method action event operation role priority rule protocol side engine service product model",
    `op class check direction channel genre plan tier brand platform os verb proto flavor family gender sex species
    breed department industry sector license licence classification architecture arch driver provider carrier
    manufacturer make runtime framework medium topic reaction specialty party league activity scope`,
  ],
  party: [
    "author user customer actor artist player assignee merchant patient",
    `owner creator reporter reviewer buyer seller vendor company team employee member by committer maintainer publisher
    contributor requester organizer organization org performer practitioner uploader modifier editor approver manager
    contact client supplier agent operator director participant attendee subscriber holder counterparty`,
  ],
  addressee: [
    "to from recipient receiver addressee sender email payee destination dst dest",
    "mail src phone cc bcc origin target remote peer foreign payer caller callee terminus",
  ],
  time: ["date time datetime timestamp ts dt when fecha datum zeit", "day year period epoch moment"],
  timePart: ["", "hour minute second microsecond millisecond nano nanosecond month week weekday quarter"],
  start: [
    `created creation create published start started begin issued sent received posted released release submitted
    placed occurred occurrence effective recorded departure due scheduled played filed onset performed authored`,
    "publish opened added launch launched arrival ordered uploaded registered joined booked requested observed taken",
  ],
  change: ["updated modified seen", "update changed edited last accessed synced refreshed pushed heartbeat transition"],
  end: [
    "expires expiration expiry",
    "end ended finished finish deleted until stop completion stopped terminated deadline",
  ],
  money: [
    "price amount total balance cost salary revenue close",
    "spend profit subtotal refund income budget fare premium payment charge cap worth earning expense debit credit bid ask",
  ],
  value: [
    "value reading quantity qty score rating temperature temp usage utilization",
    `percent percentage pct progress humidity pressure precipitation rain wind power energy consumption production load
    voltage battery signal aqi dose dosage calorie altitude magnitude mag depth probability confidence coverage
    concentration velocity throughput used free`,
  ],
  size: [
    "size duration elapsed latency distance memory ram cpu vcpu core",
    "length weight volume disk capacity speed age mem storage area uptime delay byte filesize bandwidth",
  ],
  count: [
    "count download view star stargazer like vote follower replica restart point population stock",
    `hit sale goal win loss play visit click impression session reply retweet share fork watcher listener fan step
    addition deletion attempt retry consumer connection packet rank popularity inventory seat karma`,
  ],
  rate: ["change", "rate ratio average avg mean fee tax discount factor median deviation variance delta margin gas"],
  version: ["version ver", "tag branch commit build edition firmware latest"],
  place: [
    "city country namespace host ip address addr location station",
    `region zone site room node cluster project repo venue street town county province district continent building
    floor gate terminal airport warehouse store facility place datacenter environment env cidr port mac gateway`,
  ],
  file: [
    "path file line package pkg endpoint",
    `component module feature table database db resource repository artifact bucket folder directory dir queue job
    task workflow pipeline function process interface device album route mountpoint mount container application app`,
  ],
  link: ["url uri", "href link self permalink homepage website web callback webhook redirect"],
  position: [
    "",
    `lat latitude lon lng longitude coordinate x y z offset column col zip postal postcode zipcode timezone tz locale
    lang language geometry bbox bound bearing azimuth elevation geo top left right bottom`,
  ],
  unit: ["unit currency", "uom"],
  picture: [
    "",
    `icon color colour thumbnail thumb avatar gravatar logo picture photo image img width height font theme style
    template html banner cover poster background backdrop artwork emoji badge layout css`,
  ],
  setting: [
    "",
    `policy timeout limit max min maximum minimum default mode config configuration setting option threshold interval
    retention grace ttl precision scale format encoding schema strategy flag permission capability preference quota
    window mask mtu algorithm cipher charset mime compression encryption visibility privacy profile selector
    toleration affinity probe param parameter arg argument header cookie annotation finalizer constraint validation
    system use scheduler security cache buffer logging notification tenant`,
  ],
  order: ["", "index idx sort position order sequence seq revision generation rev ordinal page"],
  ability: [
    "",
    `can allow allowed is has should show enable support supported require required editable visible hidden public
    private readonly writable deletable auto automatic managed shared encrypted protected featured pinned sticky
    favorite favorited muted explicit admin include exclude skip ignore force viewer truncated`,
  ],
  principal: ["full friendly current primary main actual overall real screen human common", "first given final net"],
  variant: [
    "",
    `raw normalized original orig previous prev old next short long local internal external ext parent root alt
    alternate formatted estimated expected base sub other extra custom meta api legacy secondary initial planned
    predicted requested desired reserved remaining optional related linked associated referenced quoted retweeted
    canonical localized translated plain rendered encoded lower upper inner outer middle prefix suffix unique`,
  ],
};

/** Values that say how a thing stands, whatever their key. */
export const STATUS_VALUES = `active inactive running stopped pending failed failure success succeeded successful ok error
  warning warn info debug critical high medium low open opened closed merged resolved done completed complete finished
  cancelled canceled queued ready available unavailable enabled disabled online offline up down healthy unhealthy
  passed skipped approved rejected declined paid unpaid refunded sent delivered bounced draft published archived
  deleted expired terminated suspended scheduled confirmed new blocked connected disconnected established idle`;
