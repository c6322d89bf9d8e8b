import { type Container, sizeOf } from "../value/value.ts";
import { type Frame, NO_MATCH, RuleStage } from "./rule-stage.ts";

/** Passes an open container on only once something in it stays. One that closes before that is removed. */
export abstract class DeferringStage extends RuleStage {
  /** How many of the open containers, from the root down, have been passed on. */
  private revealed = 0;

  protected override ownState({ depth, dropped }: Frame): string | undefined {
    return dropped || depth < this.revealed ? "" : undefined;
  }

  protected override pass(members: Container, size: number, frame: Frame): void {
    if (sizeOf(members) === 0) return;
    this.reveal(frame);
    super.pass(members, size, frame);
  }

  protected override leave(frame: Frame): void {
    if (frame.depth >= this.revealed) this.log.write?.({ op: "remove", path: frame.pointer }, NO_MATCH);
    else {
      this.revealed--;
      super.leave(frame);
    }
  }

  /** Passes on a container and those round it. */
  protected reveal(frame: Frame): void {
    if (frame.depth < this.revealed) return;
    if (frame.parent) this.reveal(frame.parent);
    this.revealed++;
    super.enter(frame);
  }
}
