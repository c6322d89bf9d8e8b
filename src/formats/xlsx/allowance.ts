import { TamisError } from "../../value/errors.ts";

/** Any workbook may give this much. Past it, the ratio applies. */
const FREE_CHARS = 128 * 1024 * 1024;
const MAX_RATIO = 500;

/** Limits what a workbook gives, since many cells can name one long text, and a few can span a vast table. */
export class Allowance {
  private left: number;

  constructor(fileBytes: number) {
    this.left = FREE_CHARS + MAX_RATIO * fileBytes;
  }

  spend(chars: number): void {
    this.left -= chars;
    if (this.left >= 0) return;
    const message = "The sheets' rows would take over 500 times the file's size, which is the limit.";
    throw new TamisError("limit", `${message} If you trust the file, save its sheets as CSV.`);
  }
}
