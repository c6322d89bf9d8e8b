export const base64 = (data) => Buffer.from(data).toString("base64").replace(/.{76}/g, "$&\r\n");

export const part = (headers, body) => `${headers.join("\r\n")}\r\n\r\n${body}`;

export const attachment = (type, name, data) =>
  part(
    [
      `Content-Type: ${type}`,
      `Content-Disposition: attachment; filename="${name}"`,
      "Content-Transfer-Encoding: base64",
    ],
    base64(data),
  );

export function multipart(parts, { subtype = "mixed", boundary = "b" } = {}) {
  const body = `${parts.map((each) => `--${boundary}\r\n${each}\r\n`).join("")}--${boundary}--\r\n`;
  return part(["Subject: Files", `Content-Type: multipart/${subtype}; boundary="${boundary}"`], body);
}
