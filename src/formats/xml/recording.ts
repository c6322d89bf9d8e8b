import type { ContainerKind, Sink } from "../../value/sink.ts";
import type { Container } from "../../value/value.ts";
import type { Steps } from "../format.ts";
import { type Extent, type Spool, textOf } from "../spool.ts";

/** The part of a sink that takes the inside of an opened container. */
export type PartSink = Omit<Sink, "whole">;

type Call = ["open", ContainerKind, string | null] | ["batch", Container, number] | ["close"];

/** Keeps the calls to a sink on a spool, to make them later. XML gives only strings, which JSON holds exactly. */
export class Recording implements PartSink {
  private readonly calls: Extent[] = [];

  constructor(private readonly spool: Spool) {}

  open(kind: ContainerKind, key: string | undefined): void {
    this.record(["open", kind, key ?? null]);
  }

  batch(members: Container, size: number): void {
    this.record(["batch", members, size]);
  }

  close(): void {
    this.record(["close"]);
  }

  *replay(sink: PartSink): Steps {
    for (const { start, end } of this.calls) {
      const call = JSON.parse(textOf(this.spool.read(start, end))) as Call;
      if (call[0] === "open") sink.open(call[1], call[2] ?? undefined);
      else if (call[0] === "batch") yield sink.batch(call[1], call[2]);
      else sink.close();
    }
  }

  private record(call: Call): void {
    const start = this.spool.size;
    this.spool.append(JSON.stringify(call));
    this.calls.push({ start, end: this.spool.size });
  }
}
