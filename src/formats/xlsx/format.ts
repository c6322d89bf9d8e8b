import type { Format } from "../format.ts";

export const xlsx = {
  name: "xlsx",
  title: "Excel",
  extensions: ["xlsx", "xlsm", "xltx", "xltm"],
  mediaTypes: [
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "application/vnd.ms-excel.sheet.macroenabled.12",
  ],
  takes: "bytes",
  gives: "data",
  load: async () => ({ read: (await import("./read.ts")).readWorkbook }),
} as const satisfies Format;
