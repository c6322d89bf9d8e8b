/** What it is worth to show each field in every row, by the fitted weights. */
import type { Value } from "../../value/value.ts";
import { nameOf } from "../survey/column.ts";
import type { Survey } from "../survey/survey.ts";
import { chancesOf } from "./features.ts";
import { type Profile, profilesOf } from "./profile.ts";
import { WEIGHTS } from "./weights.ts";

/** Fewer rows of a kind may lack a field by chance. */
const MIN_KIND_ROWS = 3;
/** Rows are of several kinds where this share of the fields belong to some kinds only. */
const MIN_PECULIAR_SHARE = 0.5;
const MAX_CHANCE = 0.99;

/** The chance that no wanted field is cut is a product over the cut fields, so its logarithm is a sum of these. */
function worthsOf(fields: Profile[]): number[] {
  return chancesOf(fields, WEIGHTS).map((chance, at) => -Math.log(1 - MAX_CHANCE * chance) * fields[at].presence);
}

/** The indices of each kind of row, where `type` decides which fields a row has, as `resourceType` does. */
function kindsBy(type: Profile, fields: Profile[]): number[][] {
  const kinds = [...Map.groupBy(type.texts.keys(), (row) => type.texts[row]).values()];
  const common = kinds.filter((rows) => rows.length >= MIN_KIND_ROWS);
  const peculiar = fields.filter(({ cells }) => common.some((rows) => rows.every((row) => cells[row].length === 0)));
  return peculiar.length >= MIN_PECULIAR_SHARE * fields.length ? kinds : [];
}

/** Where rows are of several kinds, the fields of each kind are judged among themselves. */
export function worthsIn(rows: Value[], fields: Profile[], survey: Survey): number[] {
  const type = fields.find(({ topic, isColumn, distinct }) => topic === "class" && isColumn && distinct > 1);
  const byKinds = new Map<string, number>();
  for (const kind of type ? kindsBy(type, fields) : []) {
    const share = kind.length / rows.length;
    const own = profilesOf(
      kind.map((row) => rows[row]),
      survey,
    );
    for (const [at, worth] of worthsOf(own).entries()) {
      const name = nameOf(own[at].path);
      byKinds.set(name, (byKinds.get(name) ?? 0) + share * worth);
    }
  }
  return worthsOf(fields).map((worth, at) => {
    const inKinds = byKinds.get(nameOf(fields[at].path));
    return inKinds === undefined || fields[at] === type ? worth : inKinds;
  });
}
