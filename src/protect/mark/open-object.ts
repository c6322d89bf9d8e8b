import { unstreamable } from "../../value/sink.ts";
import { clone, isContainer, type Value } from "../../value/value.ts";
import type { KeyReader, Role } from "../find/keys.ts";
import { isTableRole } from "../find/structure/header.ts";
import { dependsOnNeighbours, MAX_LABEL_DISTANCE, type Member, roleAmong } from "../find/structure/members.ts";
import { PART } from "../find/structure/parts.ts";

/** Stands for a list that comes in pieces, which may turn out to hold rows. */
export const OPEN_LIST: Value = [[]];
const SPEAKING_PARTS = PART.label | PART.typeLabel | PART.header | PART.secretMap;

/** A member as its neighbours need it. Rules may change a container, and most are of no use to a neighbour. */
function remembered({ key, value }: Member): Member {
  if (!isContainer(value)) return { key, value };
  if (key.parts & SPEAKING_PARTS) return { key, value: clone(value) };
  return { key, value: Array.isArray(value) && isContainer(value[0]) ? OPEN_LIST : {} };
}

/** What a role would hide, in a form that can be compared. */
function effectOf(role: Role | undefined): string {
  if (isTableRole(role)) return role.columns.map((key) => key.role?.kind?.name ?? "").join("");
  return role?.kind?.name ?? "";
}

/** Gives the roles of the members of an object that comes in pieces. */
export class OpenObject {
  private passed: Member[] = [];

  constructor(
    private readonly keys: KeyReader,
    private readonly role: Role | undefined,
  ) {}

  /** @throws If one of these members shows that an earlier one, which has been passed on, is sensitive. */
  rolesOf(members: Member[]): (Role | undefined)[] {
    const { keys, role, passed } = this;
    const all = passed.concat(members);
    for (const [index, { key, value }] of passed.entries()) {
      if (!dependsOnNeighbours(key, value)) continue;
      const effect = effectOf(roleAmong(keys, role, all, index));
      if (effect !== "" && effect !== effectOf(roleAmong(keys, role, passed, index)))
        throw unstreamable("A member after a very large one shows that an earlier one is sensitive.");
    }
    const roles = members.map((_, index) => roleAmong(keys, role, all, passed.length + index));
    const kept = members.slice(-MAX_LABEL_DISTANCE).map(remembered);
    this.passed = passed.concat(kept).slice(-MAX_LABEL_DISTANCE);
    return roles;
  }
}
