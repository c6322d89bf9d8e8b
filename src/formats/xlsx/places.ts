import type { Step } from "../../value/pointer.ts";
import { referenceTo } from "./references.ts";

/** Knows the cell that each value came from. */
export class Places {
  private readonly sheets = new Map<Step, { columns: Map<Step, number>; lines: number[] }>();

  addSheet(sheet: string, members: { name: string; index: number }[]): void {
    this.sheets.set(sheet, { columns: new Map(members.map(({ name, index }) => [name, index])), lines: [] });
  }

  addRows(sheet: string, lines: number[]): void {
    this.sheets.get(sheet)?.lines.push(...lines);
  }

  /** `["Orders", 5, "email"]` may give `Orders!B7`. */
  locate([name, record, member]: readonly Step[]): string | undefined {
    const sheet = this.sheets.get(name);
    const column = sheet?.columns.get(member);
    const line = sheet?.lines[Number(record)];
    return column === undefined || line === undefined ? undefined : `${name}!${referenceTo(column, line)}`;
  }
}
